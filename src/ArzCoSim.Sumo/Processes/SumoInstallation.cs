using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ArzCoSim.Sumo.Processes;

/// <summary>Finds SUMO's programs: by a setting, else under SUMO_HOME, else on PATH, else where pip puts them.</summary>
/// <param name="setting">The user's choice of the sumo program, beside which the others are looked for first.</param>
internal sealed partial class SumoInstallation(string? setting)
{
    /// <summary>The first file of this name on PATH.</summary>
    public static string? OnPath(string program) => FirstIn(PathFolders(), program);

    public static Version? ParseVersion(string text) =>
        VersionPattern().Match(text) is { Success: true } match
            ? new Version(
                int.Parse(match.Groups[1].ValueSpan, provider: null),
                int.Parse(match.Groups[2].ValueSpan, provider: null)
            )
            : null;

    /// <summary>The folder of a SUMO program's data: SUMO_HOME, else where its kind of installation has it, else null.</summary>
    public static string? HomeOf(string program)
    {
        if (Variable("SUMO_HOME") is { } home)
        {
            return Path.GetFullPath(home);
        }

        string real = new FileInfo(program).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? program;
        string prefix = Path.GetFullPath(Path.Combine(real, "..", ".."));
        string shared = Path.Combine(prefix, "share", "sumo"),
            libraries = Path.Combine(prefix, "lib");
        if (Directory.Exists(shared))
        {
            return shared;
        }

        string[] pythons = Directory.Exists(libraries) ? Directory.GetDirectories(libraries, "python3*") : [];
        return pythons
            .Select(python => Path.Combine(python, "site-packages", "sumo"))
            .Prepend(prefix)
            .FirstOrDefault(folder => Directory.Exists(Path.Combine(folder, "data", "xsd")));
    }

    public string? TryFind(string program)
    {
        if (setting is not null && program == "sumo")
        {
            return setting;
        }

        string?[] folders =
        [
            Path.GetDirectoryName(setting),
            Under("SUMO_HOME", "bin"),
            .. PathFolders(),
            Under("VIRTUAL_ENV", "bin"),
            Under("HOME", Path.Combine(".local", "bin")),
        ];
        return FirstIn(folders.OfType<string>(), program);

        static string? Under(string variable, string folder) =>
            Variable(variable) is { } root ? Path.Combine(root, folder) : null;
    }

    public string Find(string program) =>
        TryFind(program)
        ?? throw new RunFailedException(
            $"SUMO's '{program}' is neither under SUMO_HOME nor on PATH. Install it with 'pip install eclipse-sumo', "
                + "with 'sudo apt-get install sumo' or from https://sumo.dlr.de/docs/Downloads.php, or name it with --set sumo.binary=PATH."
        );

    public ProcessStartInfo StartInfo(string program, IEnumerable<string> arguments)
    {
        string path = Find(program);
        var info = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // We read SUMO's messages, so they must not be translated.
        info.Environment["LANGUAGE"] = "C";

        // A wrapper such as pip's sets SUMO_HOME only where it is unset, so no value is better than a guess.
        info.Environment.Remove("SUMO_HOME");
        if (HomeOf(path) is { } home)
        {
            info.Environment["SUMO_HOME"] = home;
        }

        return info;
    }

    /// <summary>Runs a short-lived SUMO program and returns what it printed.</summary>
    public string Run(string program, params string[] arguments) => ShortProcess.Run(StartInfo(program, arguments));

    /// <summary>The first line of <c>sumo --version</c>.</summary>
    public string Describe() => Run("sumo", "--version").Split('\n')[0].Trim();

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string[] PathFolders() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );

    private static string? FirstIn(IEnumerable<string> folders, string program) =>
        folders
            .Select(folder => Path.GetFullPath(Path.Combine(folder, Platform.FileNameOf(program))))
            .FirstOrDefault(File.Exists);

    [GeneratedRegex(@"(\d{1,4})[._](\d{1,4})")]
    private static partial Regex VersionPattern();
}
