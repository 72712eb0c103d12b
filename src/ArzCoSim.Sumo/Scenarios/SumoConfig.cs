using System.Xml;
using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>SUMO's options as it would resolve them: the sumocfg under the arguments, by long name, with the files found.</summary>
internal sealed class SumoConfig
{
    // In the order in which SUMO loads them.
    private static readonly string[] XmlInputs =
    [
        "net-file",
        "additional-files",
        "route-files",
        "load-state",
        "weight-files",
    ];

    // With these SUMO would not run, or not for us.
    private static readonly string[] Commands =
    [
        "configuration-file",
        "save-configuration",
        "save-template",
        "save-schema",
        "help",
        "version",
        "remote-port",
        "num-clients",
    ];

    private readonly InputFiles files;
    private readonly OptionCatalogue catalogue;
    private readonly HashSet<string> argued = [];

    private SumoConfig(string path, InputFiles files, OptionCatalogue catalogue) =>
        (Path, this.files, this.catalogue) = (path, files, catalogue);

    public string Path { get; }

    /// <summary>The options that name no file, with their variables expanded.</summary>
    public Dictionary<string, string> Options { get; } = [];

    /// <summary>The options that name files to read, with their full paths.</summary>
    public Dictionary<string, List<string>> Inputs { get; } = [];

    /// <summary>The options that name files to write, each with the folder that it is relative to.</summary>
    public Dictionary<string, (string Folder, List<string> Names)> Outputs { get; } = [];

    public double StepLength => Time("step-length") ?? 1;

    public double? Begin => Time("begin");

    public double? End => Time("end") is >= 0 and var end ? end : null;

    /// <summary>The XML inputs, the net first.</summary>
    public IEnumerable<(string Option, string Path)> XmlFiles =>
        XmlInputs.SelectMany(option => Inputs.GetValueOrDefault(option, []).Select(file => (option, file)));

    /// <summary>The options that this SUMO does not have, each with a hint.</summary>
    public IEnumerable<(string Name, string Hint)> Unknown =>
        Options
            .Keys.Where(name => catalogue.IsComplete && catalogue.Find(name) is null)
            .Select(name => (name, Spelling.Suggest(name, catalogue.Names)));

    /// <param name="path">The sumocfg.</param>
    /// <param name="files">The gate for the files that it names.</param>
    /// <param name="arguments">SUMO's command line, whose paths are relative to the current folder.</param>
    /// <param name="catalogue">The options that SUMO has.</param>
    public static SumoConfig Read(
        string path,
        InputFiles files,
        IReadOnlyList<string> arguments,
        OptionCatalogue catalogue
    )
    {
        var config = new SumoConfig(path, files, catalogue);
        List<GivenOption> given = SumoArguments.Split(arguments, catalogue);

        // What an argument replaces need not exist, and need not be valid.
        HashSet<string> replaced = [.. given.Where(each => !each.Appends).Select(each => config.Named(each.Name).Name)];
        foreach ((GivenOption option, string place) in ReadFile(path))
        {
            if (config.Named(option.Name).Name is var name && !replaced.Contains(name) && !Commands.Contains(name))
            {
                config.Set(option, place, isArgument: false);
            }
        }

        given.ForEach(config.SetArgument);
        config.FindEmissionFolder();
        if (config.IsOn("mesosim"))
        {
            throw new InputException(
                $"{config.PlaceOf("mesosim")}: mesosim has no car-following, so there is no time gap to control."
            );
        }

        if (config.Inputs.GetValueOrDefault("net-file") is not { Count: > 0 })
        {
            throw new InputException($"{path}: it names no net-file. Is it a SUMO configuration?");
        }

        return config;
    }

    public bool IsOn(string option) => SumoText.IsTrue(Options.GetValueOrDefault(option));

    public bool IsArgument(string option) => argued.Contains(option);

    public string PlaceOf(string option) => IsArgument(option) ? SumoArguments.Place : Path;

    public double? Time(string option) => SumoXml.ParseTime(Options.GetValueOrDefault(option));

    private static List<(GivenOption Option, string Place)> ReadFile(string path)
    {
        var options = new List<(GivenOption, string)>();
        string element = "";
        SumoXml.Read(
            path,
            xml => Add(element = xml.Name, xml["value"] ?? xml["v"], xml),
            xml =>
                Add(
                    element,
                    xml.Reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? xml.Reader.Value.Trim() : null,
                    xml
                )
        );
        return options;

        void Add(string name, string? value, SumoXml xml)
        {
            if (!string.IsNullOrEmpty(value))
            {
                options.Add((new GivenOption(name, value), xml.Place));
            }
        }
    }

    private static void CheckTime(string name, string value, string place)
    {
        double shortest = name == "step-length" ? 0.001 : -1e9;
        if (
            name is "begin" or "end" or "step-length"
            && !(SumoXml.ParseTime(value) is < 1e9 and var time && time >= shortest)
        )
        {
            throw new InputException($"{place}: {name}={Spelling.Quote(value)} is not a time that SUMO accepts.");
        }
    }

    private SumoOption Named(string name) => catalogue.Find(name) ?? new SumoOption(name, OptionKind.Value);

    private void SetArgument(GivenOption given)
    {
        string name = Named(given.Name).Name;
        if (Commands.Contains(name))
        {
            throw new InputException(
                $"{SumoArguments.Place}: --{name} would take SUMO out of our hands. "
                    + "Name the scenario in scenario.sumocfg, or start SUMO yourself and use --attach."
            );
        }

        if (name.Length == 0 || XmlConvert.EncodeLocalName(name) != name)
        {
            throw new InputException($"{SumoArguments.Place}: {Spelling.Quote(name)} is not the name of an option.");
        }

        if (given.Value.Any(char.IsControl))
        {
            throw new InputException($"{SumoArguments.Place}: the value of --{name} has a control character.");
        }

        argued.Add(name);
        Set(given, $"{SumoArguments.Place}: --{name}", isArgument: true);
    }

    private void Set(GivenOption given, string place, bool isArgument)
    {
        (string name, OptionKind kind) = Named(given.Name);

        // A server's clients must not learn its environment.
        string value = files.IsConfined ? given.Value : SumoText.Expand(given.Value, catalogue.Home);
        string folder = isArgument ? Environment.CurrentDirectory : System.IO.Path.GetDirectoryName(Path)!;

        // From a linked folder, .. leads to the parent of its target.
        folder = value.Contains("..", StringComparison.Ordinal) ? InputFiles.RealPath(folder) : folder;
        bool isList =
            XmlInputs.Contains(name) || name.EndsWith("files", StringComparison.Ordinal) || name == "gui-settings-file";
        IEnumerable<string> paths = (isList ? value.Split(',') : [value])
            .Select(path => isArgument ? path.Trim() : Uri.UnescapeDataString(path.Trim()))
            .Where(path => path.Length > 0);
        switch (kind)
        {
            case OptionKind.Input:
                Inputs[name] =
                [
                    .. given.Appends ? Inputs.GetValueOrDefault(name, []) : [],
                    .. paths.Select(path =>
                        XmlInputs.Contains(name) ? files.Resolve(path, folder, place) : files.Note(path, folder, place)
                    ),
                ];
                break;
            case OptionKind.Output:
                Outputs[name] = (folder, [.. paths]);
                break;
            default:
                CheckTime(name, value, place);
                CheckConfined(name, value, place);
                Options[name] =
                    given.Appends && Options.TryGetValue(name, out string? first) ? $"{first},{value}" : value;
                break;
        }
    }

    // Some plain values become part of a path, such as save-state.suffix.
    private void CheckConfined(string name, string value, string place)
    {
        if (files.IsConfined && value.AsSpan().ContainsAny(@"/\$~"))
        {
            throw new InputException(
                $"{place}: the server cannot tell whether {name}={Spelling.Quote(value)} stays inside its root."
            )
            {
                IsForbidden = true,
            };
        }
    }

    // This option's default is a folder beside the sumocfg, and the sumocfg that SUMO gets lies elsewhere.
    private void FindEmissionFolder()
    {
        const string Option = "phemlight-path";
        string beside = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path)!, "PHEMlight/");
        if (!Inputs.ContainsKey(Option) && Directory.Exists(beside))
        {
            Inputs[Option] = [files.Locate(beside, Environment.CurrentDirectory, Path)];
        }
    }
}
