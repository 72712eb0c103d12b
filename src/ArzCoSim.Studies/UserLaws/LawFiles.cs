using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ArzCoSim.Control;
using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.Processes;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>Loads the Python laws that a command line names as <c>FILE.py:NAME</c>. Their hosts end with this object.</summary>
/// <remarks>This runs the user's code. Hand it only what was typed as an argument, never what a file or a client says.</remarks>
internal sealed partial class LawFiles(CancellationToken cancellation) : IDisposable
{
    /// <summary>The variable that names the interpreter. The wheel sets it to its own.</summary>
    private const string PythonVariable = "ARZCOSIM_PYTHON";

    private readonly List<Process> hosts = [];
    private readonly Dictionary<string, (Law Law, string Digest)> loaded = [];

    /// <summary>For each law loaded, a word with which <see cref="Reload"/> gets the very same on another machine.</summary>
    public IEnumerable<string> Words => loaded.Select(each => $"{each.Value.Digest}:{each.Key}");

    /// <summary>The environment of a calling Python, which may have changed since it started us.</summary>
    public Dictionary<string, string>? Variables { get; set; }

    public static bool IsFileLaw(string text) => FileAndName().IsMatch(text);

    /// <summary>If the value names a file for <c>controller.law</c>, adds its law to the experiment and returns its name.</summary>
    public Node Admit(ref Experiment experiment, Scalar key, Node value)
    {
        if (key.Value != Keys.Law.Name || value is not Scalar scalar || !IsFileLaw(scalar.Value))
        {
            return value;
        }

        Law law = Load(scalar);
        experiment = experiment.OwnLaws.Contains(law) ? experiment : experiment.WithNewLaw(law);
        return scalar with { Value = law.Name };
    }

    public Law Reload(string word)
    {
        string[] parts = word.Split(':', 2);
        var place = new Scalar(parts[1], new Origin("the sweep's law", Environment.CurrentDirectory));
        if (Digest.OfFile(Split(place).File) != parts[0])
        {
            throw place.Error($"{Split(place).File} has changed since the sweep was submitted");
        }

        return Load(place);
    }

    public void Dispose()
    {
        foreach (Process host in hosts)
        {
            // The end of its input tells a host to end, with all its children. One that is still loading cannot hear.
            host.StandardInput.Close();
            if (!host.WaitForExit(TimeSpan.FromSeconds(2)))
            {
                host.Kill(entireProcessTree: true);
            }

            host.Dispose();
        }
    }

    private static (string File, string Name) Split(Scalar place)
    {
        Match match = FileAndName().Match(place.Value);
        string file = Path.GetFullPath(match.Groups["file"].Value, place.Origin.Folder);
        if (!File.Exists(file))
        {
            throw place.Error($"there is no file {file}");
        }

        if (match.Groups["name"].Length == 0)
        {
            throw place.Error($"name the function or class too, as in {match.Groups["file"].Value}:my_law");
        }

        return (file, match.Groups["name"].Value);
    }

    private ProcessStartInfo HostOf(string file, string name)
    {
        ProcessStartInfo info = LawWorker.OnPipes(
            [
                Environment.GetEnvironmentVariable(PythonVariable) is { Length: > 0 } python ? python : Platform.Python,
                "-c",
                "import sys; from arzcosim._law_file import main; main(*sys.argv[1:])",
                file,
                name,
            ],
            Variables
        );

        // Outside the wheel, the package's few files for laws lie beside this program.
        string beside = Path.Combine(AppContext.BaseDirectory, "python");
        if (Directory.Exists(beside))
        {
            info.Environment.TryGetValue("PYTHONPATH", out string? others);
            info.Environment["PYTHONPATH"] = $"{beside}{Path.PathSeparator}{others}".TrimEnd(Path.PathSeparator);
        }

        return info;
    }

    [GeneratedRegex(@"^(?<file>[^\0]+\.py)(:(?<name>\w*))?\z")]
    private static partial Regex FileAndName();

    private Law Load(Scalar place)
    {
        (string file, string name) = Split(place);
        if (!loaded.TryGetValue($"{file}:{name}", out (Law Law, string Digest) known))
        {
            string digest = Digest.OfFile(file);
            Law law = new HostedLaw(AskHost(place, HostOf(file, name))).Declare();
            loaded[$"{file}:{name}"] = known = (law with { Fingerprint = digest + law.Fingerprint }, digest);
        }

        return known.Law;
    }

    private JsonNode AskHost(Scalar place, ProcessStartInfo info)
    {
        hosts.Add(ShortProcess.Start(info));
        string line = hosts[^1].StandardOutput.ReadLineAsync().WaitAsync(cancellation).GetAwaiter().GetResult() ?? "";
        if (!line.StartsWith('{'))
        {
            throw place.Error(
                $"{info.FileName} ended before it had loaded the law. {PythonVariable} names another Python"
            );
        }

        JsonNode told = JsonNode.Parse(line)!;
        if (told["error"] is { } error)
        {
            throw new InputException($"{place.Origin.Place}: {(string)error!}".ReplaceLineEndings("\n  "));
        }

        return told;
    }
}
