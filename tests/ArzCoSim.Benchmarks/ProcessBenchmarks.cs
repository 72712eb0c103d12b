using ArzCoSim.Studies;
using static ArzCoSim.Benchmarks.Measure;

namespace ArzCoSim.Benchmarks;

/// <summary>Whole processes, as a user would start them.</summary>
internal static class ProcessBenchmarks
{
    public static void Memory()
    {
        using var scratch = new ScratchFolder();
        foreach (string road in (string[])["ring", "freeway"])
        {
            double Peak(int duration) =>
                Run(scratch.Path, [.. Tool, "run", road, "--set", $"duration={duration}", "--no-report"]).Megabytes;
            Ratio($"peak memory on the {road}, 9000 s over 900 s", Peak(9000), Peak(900), "MB", "1.2 or less");
        }
    }

    public static void Sweep()
    {
        using var scratch = new ScratchFolder();
        foreach (int runs in (int[])[8, 48])
        {
            string[] Command(int jobs) =>
                [
                    .. Tool,
                    "sweep",
                    "ring",
                    "--vary",
                    "controller.gain=0.1,0.2",
                    "--seeds",
                    $"{runs / 2}",
                    "--jobs",
                    $"{jobs}",
                    "--no-report",
                    "--force",
                ];
            double[] times = Fastest(scratch.Path, 3, Command(1), Command(2));
            Ratio($"a sweep of {runs} runs, one job over two", times[0], times[1], "s", "");
        }
    }

    public static void Report()
    {
        using var scratch = new ScratchFolder();
        double run = Run(
            scratch.Path,
            [
                .. Tool,
                "run",
                "ring",
                "--set",
                "scenario.length=10km",
                "--set",
                "duration=1h",
                "--no-report",
                "--out",
                "run",
            ]
        ).Seconds;
        Ratio(
            "10 km for an hour, the report over the run",
            Run(scratch.Path, [.. Tool, "report", "run"]).Seconds,
            run,
            "s",
            "under 0.1"
        );
        Console.WriteLine(
            $"its report.html: {new FileInfo(Path.Combine(scratch.Path, "run", "report.html")).Length / 1e6:0.0} MB (target under 15)"
        );
    }
}
