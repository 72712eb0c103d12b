using System.Diagnostics;

namespace ArzCoSim.Benchmarks;

internal static class Measure
{
    public static string[] Tool =>
        ["dotnet", Path.Combine(AppContext.BaseDirectory, "..", "..", "ArzCoSim.Cli", "release", "ArzCoSim.Cli.dll")];

    public static string[] Python => ["/usr/bin/python3", Path.Combine(AppContext.BaseDirectory, "python_client.py")];

    /// <summary>A program of the environment in which tests/benchmark has installed the wheel.</summary>
    public static string Installed(string program) =>
        Path.Combine(Environment.GetEnvironmentVariable("ARZCOSIM_BENCHMARK_ENV"), "bin", program);

    public static void Ratio(string what, double value, double reference, string unit, string target) =>
        Console.WriteLine(
            $"{what}: {value:0.###} / {reference:0.###} {unit} = {value / reference:0.000}{(target.Length > 0 ? $" (target {target})" : "")}"
        );

    public static Process Start(string folder, string[] command) =>
        Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

    /// <summary>A command's wall time (s), the peak memory of its own process (MB), and the last line that it printed.</summary>
    public static (double Seconds, double Megabytes, string LastLine) Run(string folder, params string[] command)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Start(folder, command);
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        double peak = 0;
        while (!process.WaitForExit(100))
        {
            peak = Math.Max(peak, Megabytes(process, "VmHWM"));
        }

        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak, output.Result.Trim().Split('\n')[^1])
            : throw new InvalidOperationException(errors.Result);
    }

    public static double Megabytes(Process process, string field)
    {
        try
        {
            return File.ReadLines($"/proc/{process.Id}/status")
                    .Where(line => line.StartsWith(field, StringComparison.Ordinal))
                    .Sum(line => double.Parse(line[(field.Length + 1)..^2], provider: null)) / 1024;
        }
        catch (IOException)
        {
            return 0;
        }
    }

    // On a shared machine the same work varies by a fifth, so the commands take turns and each keeps its best time.
    public static double[] Fastest(string folder, int turns, params string[][] commands)
    {
        double[][] rounds =
        [
            .. Enumerable
                .Range(0, turns)
                .Select(_ => commands.Select(command => Run(folder, command).Seconds).ToArray()),
        ];
        Console.WriteLine(
            $"rounds, s: {string.Join("; ", rounds.Select(round => string.Join(", ", round.Select(time => $"{time:0.00}"))))}"
        );
        return [.. commands.Select((_, i) => rounds.Min(round => round[i]))];
    }
}
