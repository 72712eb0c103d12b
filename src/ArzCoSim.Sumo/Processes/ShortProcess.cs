using System.ComponentModel;
using System.Diagnostics;

namespace ArzCoSim.Sumo.Processes;

/// <summary>Runs a program that should end within moments.</summary>
internal static class ShortProcess
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    /// <summary>Returns its standard output, or fails with its own words.</summary>
    public static string Run(ProcessStartInfo info)
    {
        info.RedirectStandardOutput = info.RedirectStandardError = true;
        string name = Path.GetFileName(info.FileName);
        using Process process = Start(info);
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Limit))
        {
            process.Kill(entireProcessTree: true);
            throw new RunFailedException($"{name} did not end within {Limit.TotalSeconds} s.");
        }

        return process.ExitCode == 0
            ? output.Result
            : throw new RunFailedException($"{name} ended with exit code {process.ExitCode}: {errors.Result.Trim()}");
    }

    public static Process Start(ProcessStartInfo info)
    {
        // Windows would assume the console's code page.
        info.StandardInputEncoding = info.RedirectStandardInput ? Platform.Utf8 : null;
        info.StandardOutputEncoding = info.RedirectStandardOutput ? Platform.Utf8 : null;
        info.StandardErrorEncoding = info.RedirectStandardError ? Platform.Utf8 : null;
        try
        {
            return Process.Start(info)!;
        }
        catch (Win32Exception error)
        {
            throw new RunFailedException(
                $"could not start {info.FileName}: {new Win32Exception(error.NativeErrorCode).Message}",
                error
            );
        }
    }
}
