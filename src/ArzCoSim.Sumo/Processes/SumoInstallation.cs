using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ArzCoSim.Sumo.Processes;

/// <summary>Finds SUMO's programs: by a setting, else under SUMO_HOME, else beside Python or on PATH, else where installers put them.</summary>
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

        string prefix = PrefixOf(program);
        string shared = Path.Combine(prefix, "share", "sumo");
        return Directory.Exists(shared)
            ? shared
            : PipPackagesUnder(prefix)
                .Prepend(prefix)
                .FirstOrDefault(folder => Directory.Exists(Path.Combine(folder, "data", "xsd")));
    }

    public string? TryFind(string program)
    {
        string? found = setting is not null && program == "sumo" ? setting : FirstIn(SearchFolders(), program);
        return found is null ? null : BehindPipWrapper(found) ?? found;
    }

    public string Find(string program) =>
        TryFind(program)
        ?? throw new RunFailedException(
            $"SUMO's '{program}' is not under SUMO_HOME, on PATH or beside Python. Install it with 'pip install eclipse-sumo' "
                + $"or {Platform.SumoInstaller}, or name it with --set sumo.binary=PATH."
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

        // A module system's wrapper may set SUMO_HOME only where it is unset, so no value is better than a guess.
        info.Environment.Remove("SUMO_HOME");
        if (HomeOf(path) is { } home)
        {
            info.Environment["SUMO_HOME"] = home;

            // Pip's SUMO brings the tables of map projections along.
            string projections = Path.Combine(home, "data", "proj");
            if (Directory.Exists(projections) && (Variable("PROJ_DATA") ?? Variable("PROJ_LIB")) is null)
            {
                info.Environment["PROJ_DATA"] = info.Environment["PROJ_LIB"] = projections;
            }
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

    /// <summary>The folder above a program's own, such as /usr.</summary>
    private static string PrefixOf(string program) =>
        Path.GetFullPath(Path.Combine(Target(program).FullName, "..", ".."));

    private static FileInfo Target(string program) =>
        new FileInfo(program).ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? new FileInfo(program);

    /// <summary>Pip's command is a Python script that starts SUMO as its child, which would live on when we kill the script.</summary>
    private static string? BehindPipWrapper(string program)
    {
        // On Windows the script is inside a program of about 100 kB. SUMO itself has many megabytes.
        const int LargestWrapper = 1 << 20;
        return Target(program) is { Exists: true, Length: < LargestWrapper } wrapper
            ? PipPackagesUnder(PrefixOf(program))
                .Select(package => Path.Combine(package, "bin", wrapper.Name))
                .FirstOrDefault(File.Exists)
            : null;
    }

    /// <summary>Where several Pythons share a prefix, the last to install SUMO comes first: it wrote the wrappers.</summary>
    private static IEnumerable<string> PipPackagesUnder(string prefix)
    {
        IEnumerable<string> pythons = ((string[])["lib", "lib64"])
            .Select(name => Path.Combine(prefix, name))
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetDirectories(folder, "python*"));
        return (
            from library in pythons.Append(Path.Combine(prefix, "Lib")).Append(prefix)
            from packages in (string[])["site-packages", "dist-packages"]
            select Path.Combine(library, packages, "sumo")
        )
            .Where(Directory.Exists)
            .OrderByDescending(Directory.GetLastWriteTimeUtc);
    }

    /// <summary>Where pip and conda put the programs of a Python in this folder, on any system.</summary>
    private static string[] ProgramFoldersOf(string? python) =>
        python is null
            ? []
            :
            [
                python,
                Path.Combine(python, "bin"),
                Path.Combine(python, "Scripts"),
                Path.Combine(python, "Library", "bin"),
            ];

    private static bool IsEnvironment(string python) =>
        ((string[])["../pyvenv.cfg", "../conda-meta", "conda-meta"]).Any(mark =>
            Path.Exists(Path.Combine(python, mark))
        );

    private IEnumerable<string> SearchFolders()
    {
        string? python = Path.GetDirectoryName(Variable("ARZCOSIM_PYTHON")) is { Length: > 0 } folder ? folder : null;

        // An environment that is not activated gives the SUMO that it would give if it were.
        bool comesFirst = python is not null && IsEnvironment(python) && !PathFolders().Contains(python);
        string?[] folders =
        [
            Path.GetDirectoryName(setting),
            Variable("SUMO_HOME") is { } home ? Path.Combine(home, "bin") : null,
            .. ProgramFoldersOf(comesFirst ? python : null),
            .. PathFolders(),
            .. ProgramFoldersOf(python),
            .. ProgramFoldersOf(Variable("VIRTUAL_ENV")),
            .. ProgramFoldersOf(Variable("CONDA_PREFIX")),
            .. Platform.InstallFolders(),
        ];
        return folders.OfType<string>();
    }

    [GeneratedRegex(@"(\d{1,4})[._](\d{1,4})")]
    private static partial Regex VersionPattern();
}
