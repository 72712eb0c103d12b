using System.Diagnostics;
using System.Text;

namespace ArzCoSim.Sumo.Processes;

/// <summary>What differs between Linux, Windows and macOS.</summary>
internal static class Platform
{
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>The usual name of Python on PATH. On Windows, python3 opens the app store.</summary>
    public static string Python => OperatingSystem.IsWindows() ? "python" : "python3";

    public static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    /// <summary>Whether a child can listen on a port that we have bound, which nobody else is given meanwhile.</summary>
    public static bool CanHoldPortForChild => OperatingSystem.IsLinux();

    /// <summary>Whether the terminal obeys escape sequences. Windows does so only when asked.</summary>
    public static bool HasEscapes { get; } = !OperatingSystem.IsWindows() || Win32.TryEnableEscapes();

    /// <summary>How SUMO is installed for the whole machine, as words that follow "Install it".</summary>
    public static string SumoInstaller =>
        OperatingSystem.IsWindows() ? "with 'winget install --name sumo'"
        : OperatingSystem.IsMacOS() ? "with the .pkg from https://sumo.dlr.de/docs/Downloads.php"
        : "with 'sudo apt-get install sumo' (Debian, Ubuntu)";

    /// <summary>Where <c>pip install --user</c> and SUMO's installers put programs. PATH often lacks these.</summary>
    public static IEnumerable<string> InstallFolders()
    {
        string local = Path.Combine(Home, ".local", "bin");
        if (OperatingSystem.IsWindows())
        {
            return
            [
                .. InEach(
                    Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "Python"),
                    "Scripts"
                ),
                Path.Combine(
                    Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles),
                    "Eclipse",
                    "Sumo",
                    "bin"
                ),
                Path.Combine(
                    Environment.GetFolderPath(Environment.SpecialFolder.ProgramFilesX86),
                    "Eclipse",
                    "Sumo",
                    "bin"
                ),
            ];
        }

        return OperatingSystem.IsMacOS()
            ?
            [
                local,
                .. InEach(Path.Combine(Home, "Library", "Python"), "bin"),
                "/Library/Frameworks/EclipseSUMO.framework/Versions/Current/EclipseSUMO/bin",
                "/opt/homebrew/bin",
                "/usr/local/bin",
            ]
            : [local];

        static IEnumerable<string> InEach(string versions, string folder) =>
            (Directory.Exists(versions) ? Directory.GetDirectories(versions) : [])
                .OrderByDescending(Directory.GetLastWriteTimeUtc)
                .Select(version => Path.Combine(version, folder));
    }

    public static string FileNameOf(string program) => OperatingSystem.IsWindows() ? program + ".exe" : program;

    /// <summary>Windows writes in the console's code page, which lacks most scripts, unless told otherwise.</summary>
    public static void WriteConsoleInUtf8()
    {
        if (OperatingSystem.IsWindows())
        {
            // The console is the user's shell's too.
            Encoding before = Console.OutputEncoding;
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Console.OutputEncoding = before;
            Console.OutputEncoding = Utf8;
        }
    }

    /// <summary>Whether this may only mean that another program has the file open.</summary>
    public static bool IsHeldOpen(Exception error)
    {
        // Windows: access denied, sharing violation, lock violation. Elsewhere: EWOULDBLOCK from a lock.
        return OperatingSystem.IsWindows()
            ? (uint)error.HResult is 0x80070005 or 0x80070020 or 0x80070021
            : error is IOException && error.HResult == (OperatingSystem.IsLinux() ? 11 : 35);
    }

    /// <summary>Starts a child that dies with us, and that a terminal's Ctrl-C does not reach, so that we end it in order.</summary>
    /// <remarks>Linux kills it when the calling thread ends. macOS offers neither guard.</remarks>
    public static Process StartTied(ProcessStartInfo info)
    {
        if (OperatingSystem.IsWindows())
        {
            info.CreateNewProcessGroup = true;
            Process child = ShortProcess.Start(info);
            Win32.KillAtOurExit(child);
            return child;
        }

        if (
            OperatingSystem.IsLinux()
            && SumoInstallation.OnPath("setsid") is { } setsid
            && SumoInstallation.OnPath("setpriv") is { } setpriv
        )
        {
            foreach (string word in (string[])[info.FileName, "KILL", "--pdeathsig", setpriv])
            {
                info.ArgumentList.Insert(0, word);
            }

            info.FileName = setsid;
        }

        return ShortProcess.Start(info);
    }
}
