using System.Text.RegularExpressions;
using System.Xml;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>A sumocfg's options under their long names, with the input files found.</summary>
internal sealed partial class SumoConfig
{
    private static readonly Dictionary<string, string> LongNames = new()
    {
        ["n"] = "net-file",
        ["net"] = "net-file",
        ["r"] = "route-files",
        ["routes"] = "route-files",
        ["a"] = "additional-files",
        ["additional"] = "additional-files",
        ["w"] = "weight-files",
        ["weights"] = "weight-files",
        ["b"] = "begin",
        ["e"] = "end",
        ["g"] = "gui-settings-file",
        ["data-files"] = "edgedata-files",
        ["W"] = "no-warnings",
        ["X"] = "xml-validation",
        ["srand"] = "seed",
        ["abs-rand"] = "random",
    };

    private static readonly string[] XmlInputs =
    [
        "net-file",
        "additional-files",
        "route-files",
        "load-state",
        "weight-files",
    ];
    private static readonly string[] OtherInputs =
    [
        "gui-settings-file",
        "edgedata-files",
        "astar.all-distances",
        "astar.landmark-distances",
        "phemlight-path",
    ];

    private static readonly string[] OtherOutputs =
    [
        "netstate-dump",
        "ndump",
        "netstate",
        "summary",
        "tripinfo",
        "vehroutes",
        "personroutes",
        "personinfo",
        "log",
        "l",
        "log-file",
        "message-log",
        "error-log",
        "save-state.prefix",
        "save-state.files",
    ];

    private SumoConfig(string path) => Path = path;

    public string Path { get; }

    /// <summary>The options that are not input files, as written.</summary>
    public Dictionary<string, string> Options { get; } = [];

    /// <summary>The options that are input files, with their full paths.</summary>
    public Dictionary<string, List<string>> Inputs { get; } = [];

    public double StepLength => Time("step-length") ?? 1;

    public double? Begin => Time("begin");

    public double? End => Time("end") is >= 0 and var end ? end : null;

    /// <summary>The XML inputs, the net first.</summary>
    public IEnumerable<(string Option, string Path)> XmlFiles =>
        XmlInputs.SelectMany(option => Inputs.GetValueOrDefault(option, []).Select(file => (option, file)));

    public static bool IsOutput(string option) =>
        option.EndsWith("output", StringComparison.Ordinal)
        || option.EndsWith(".file", StringComparison.Ordinal)
        || OtherOutputs.Contains(option);

    /// <param name="path">The sumocfg.</param>
    /// <param name="files">The gate for the files that it names.</param>
    /// <param name="arguments">SUMO's command line, whose times replace the file's.</param>
    public static SumoConfig Read(string path, InputFiles files, IReadOnlyList<string> arguments)
    {
        var config = new SumoConfig(path);
        string? element = null;
        SumoXml.Read(
            path,
            xml => config.Set(element = xml.Name, xml["value"] ?? xml["v"], xml.Place, files),
            xml =>
                config.Set(
                    element!,
                    xml.Reader.NodeType == XmlNodeType.Text ? xml.Reader.Value.Trim() : null,
                    xml.Place,
                    files
                )
        );

        string[] words = [.. arguments.SelectMany(argument => argument.Split('=', 2))];
        for (int i = 0; i + 1 < words.Length; i++)
        {
            if (words[i] is "--step-length" or "--begin" or "-b" or "--end" or "-e")
            {
                config.Set(words[i].TrimStart('-'), words[i + 1], "SUMO's arguments", files);
            }
        }

        return config.Inputs.ContainsKey("net-file")
            ? config
            : throw new InputException($"{path}: it names no net-file. Is it a SUMO configuration?");
    }

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex Variable();

    private double? Time(string option) => SumoXml.ParseTime(Options.GetValueOrDefault(option));

    private void Set(string name, string? value, string place, InputFiles files)
    {
        if (string.IsNullOrEmpty(value))
        {
            return;
        }

        name = LongNames.GetValueOrDefault(name, name);
        if (
            name is "begin" or "end" or "step-length"
            && (
                SumoXml.ParseTime(value) is not (> -1e9 and < 1e9 and var time)
                || (name == "step-length" && time < 0.001)
            )
        )
        {
            throw new InputException($"{place}: {name}={Spelling.Quote(value)} is not a time that SUMO accepts.");
        }

        bool isXml = XmlInputs.Contains(name);
        if (!isXml && !OtherInputs.Contains(name) && !name.EndsWith("input-file", StringComparison.Ordinal))
        {
            // An option that we do not know may name a file, which would escape the gate.
            Options[name] =
                files.IsConfined && !IsOutput(name) && value.AsSpan().ContainsAny('/', '\\', '$')
                    ? throw new InputException(
                        $"{place}: the server cannot tell whether {name}={Spelling.Quote(value)} stays inside its root."
                    )
                    {
                        IsForbidden = true,
                    }
                    : value;
            return;
        }

        value = files.IsConfined
            ? value
            : Variable().Replace(value, match => Environment.GetEnvironmentVariable(match.Groups[1].Value) ?? "");
        string folder = System.IO.Path.GetDirectoryName(Path)!;
        Inputs[name] =
        [
            .. value
                .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(Uri.UnescapeDataString)
                .Select(file => isXml ? files.Resolve(file, folder, place) : files.Locate(file, folder, place)),
        ];
    }
}
