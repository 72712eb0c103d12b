using ArzCoSim.Studies;
using static ArzCoSim.Benchmarks.Measure;

namespace ArzCoSim.Benchmarks;

/// <summary>The wheel's Python package, and its studies.</summary>
internal static class WheelBenchmarks
{
    private const string Sumocfg = "run/sumo/run.sumocfg";

    private static string[] RunRing => [Installed("arzcosim"), "run", "ring", "--no-report", "--out", "run", "--force"];

    private static string[] Client => [Installed("python"), Path.Combine(AppContext.BaseDirectory, "wheel_client.py")];

    public static void Law()
    {
        using var scratch = new ScratchFolder();
        double[] times = Fastest(
            scratch.Path,
            4,
            [.. Client, "ring", "predictor"],
            [.. Client, "ring", "fields"],
            [.. Python, "traci", Sumocfg, "1000", "300"]
        );
        Ratio("1 km ring from Python, a trivial Python law over the predictor", times[1], times[0], "s", "2 or less");
        Ratio("the same law, through ArzCoSim over through traci", times[1], times[2], "s", "under 1");
    }

    public static void CarLaw()
    {
        using var scratch = new ScratchFolder();
        double[] times = Fastest(
            scratch.Path,
            3,
            [.. Client, "platoon", "predictor"],
            [.. Client, "platoon", "cars"],
            [.. Client, "platoon", "on-board"]
        );
        Ratio("platoon, a Python law for single cars' gaps over the predictor", times[1], times[0], "s", "1.3 or less");
        Ratio("the same for accelerations, on board", times[2], times[0], "s", "1.3 or less");
    }

    public static void Steps()
    {
        using var scratch = new ScratchFolder();
        Run(scratch.Path, RunRing);
        double Rate(string[] command) => double.Parse(Run(scratch.Path, command).LastLine, provider: null);
        (double Ours, double Traci)[] rounds =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(_ => (Rate([.. Client, "steps"]), Rate([.. Python, "traci", Sumocfg, "1000", "300"]))),
        ];
        Ratio(
            "1 km ring, the environment over the same through traci",
            rounds.Max(round => round.Ours),
            rounds.Max(round => round.Traci),
            "steps/s",
            "1.5 or more"
        );
    }

    public static void Shared()
    {
        using var scratch = new ScratchFolder();
        string[] axes = ["--vary", "controller.law=none,predictor", "--vary", "link.delay=0s,2s,4s,10s"];
        Run(
            scratch.Path,
            [Installed("arzcosim"), "sweep", "ring", .. axes, "--seeds", "2", "--no-report", "--out", "out"]
        );
        Ratio(
            "none and the predictor at four delays, runs made over rows",
            Directory.GetDirectories(Path.Combine(scratch.Path, "out", "runs")).Length,
            File.ReadAllLines(Path.Combine(scratch.Path, "out", "results.csv")).Length - 1,
            "runs",
            "10 of 16"
        );
    }
}
