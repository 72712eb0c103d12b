using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ArzCoSim.Sumo.Processes;

/// <summary>Finds SUMO's programs: by a setting, else under SUMO_HOME, else on PATH.</summary>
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

    public string Find(string program)
    {
        if (setting is not null && program == "sumo")
        {
            return setting;
        }

        string? home = Environment.GetEnvironmentVariable("SUMO_HOME");
        string?[] preferred =
        [
            Path.GetDirectoryName(setting),
            string.IsNullOrEmpty(home) ? null : Path.Combine(home, "bin"),
        ];
        return FirstIn(preferred.OfType<string>().Concat(PathFolders()), program)
            ?? throw new RunFailedException(
                $"SUMO's '{program}' is neither under SUMO_HOME nor on PATH. Install it with 'sudo apt-get install sumo' "
                    + "or from https://sumo.dlr.de/docs/Downloads.php, or name it with --set sumo.binary=PATH."
            );
    }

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
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("SUMO_HOME")))
        {
            string prefix = Path.GetFullPath(Path.Combine(path, "..", ".."));
            string shared = Path.Combine(prefix, "share", "sumo");
            info.Environment["SUMO_HOME"] = Directory.Exists(shared) ? shared : prefix;
        }

        return info;
    }

    /// <summary>Runs a short-lived SUMO program and returns what it printed.</summary>
    public string Run(string program, params string[] arguments) => ShortProcess.Run(StartInfo(program, arguments));

    /// <summary>The first line of <c>sumo --version</c>.</summary>
    public string Describe() => Run("sumo", "--version").Split('\n')[0].Trim();

    private static string[] PathFolders() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );

    private static string? FirstIn(IEnumerable<string> folders, string program) =>
        folders
            .Select(folder =>
                Path.GetFullPath(Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            )
            .FirstOrDefault(File.Exists);

    [GeneratedRegex(@"(\d{1,4})[._](\d{1,4})")]
    private static partial Regex VersionPattern();
}
