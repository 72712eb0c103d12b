using System.Diagnostics;
using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Roads;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Runs;
using MathNet.Numerics.Statistics;
using static ArzCoSim.Benchmarks.Measure;

namespace ArzCoSim.Benchmarks;

/// <summary>Our own cost for each control step.</summary>
internal static class LoopBenchmarks
{
    // The numpy client has the paper's form only.
    public static void Step()
    {
        Step("the paper's form", isLocal: false, "10 or more");
        Step("the local law", isLocal: true, "");
    }

    private static void Step(string form, bool isLocal, string target)
    {
        const double Length = 10_000;
        VehicleState[] cars =
        [
            .. Enumerable
                .Range(0, 743)
                .Select(i => i * Length / 743)
                .Select(x => new VehicleState("", 0, x, 4.7 + Math.Sin(x / 50), 5, false, 1)),
        ];
        var estimator = new RoadEstimator(Roads.Road.OneLane(Length, isRing: true), new EstimatorSettings());
        var controller = new FieldController(
            estimator.Fields,
            Length,
            new ControllerSettings
            {
                Law = Laws.Predictor.Law,
                Model = new() { IsLocal = isLocal },
            },
            4
        );
        double[] times = new double[60_000];
        long allocated = 0;
        for (int i = 0; i < times.Length; i++)
        {
            allocated = i == times.Length / 2 ? GC.GetAllocatedBytesForCurrentThread() : allocated;
            long began = Stopwatch.GetTimestamp();
            estimator.Estimate(cars);
            controller.Observe(0.15);
            controller.Decide(500L * i, 4);
            times[i] = Stopwatch.GetElapsedTime(began).TotalMicroseconds;
        }

        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        double numpy = 1e6 * double.Parse(Run(".", [.. Python, "numpy", $"{Length}"]).LastLine, provider: null);
        Ratio(
            $"estimator and law at 10 km, numpy over ours with {form} (which allocated {allocated} bytes)",
            numpy,
            times[(times.Length / 2)..].Median(),
            "µs",
            target
        );
    }

    public static void Road()
    {
        Experiment Ring(string length) =>
            Experiment.Load("ring").With("scenario.length", length).With("duration", "300 s");
        OwnTimePerStep(Ring("2 km"));
        Ratio(
            "our time for a step, 20 km over 2 km",
            OwnTimePerStep(Ring("20 km")),
            OwnTimePerStep(Ring("2 km")),
            "µs",
            "12 or less"
        );
    }

    public static void Network()
    {
        using var scratch = new ScratchFolder();
        OwnTimePerStep(Chain(scratch.Path, 3));

        // The longer SUMO steps between our turns, the colder our caches. That levels off, and work for each vehicle would not.
        int[] lengths = [3, 30, 300];
        double[] times = [.. lengths.Select(length => OwnTimePerStep(Chain(scratch.Path, length)))];
        for (int i = 1; i < lengths.Length; i++)
        {
            Ratio(
                $"our time for a step on a 1 km stretch, in a {lengths[i]} km network over a {lengths[i - 1]} km one",
                times[i],
                times[i - 1],
                "µs",
                "far below 10"
            );
        }
    }

    // A road of slow one-kilometre edges, all full from the start, of which the second is controlled.
    private static Experiment Chain(string folder, int edges)
    {
        void Write(string name, string root, IEnumerable<string> lines) =>
            File.WriteAllLines(Path.Combine(folder, $"{edges}.{name}"), [$"<{root}>", .. lines, $"</{root}>"]);
        Write("nod.xml", "nodes", Enumerable.Range(0, edges + 1).Select(i => $"<node id='{i}' x='{1000 * i}' y='0'/>"));
        Write(
            "edg.xml",
            "edges",
            Enumerable.Range(0, edges).Select(i => $"<edge id='e{i}' from='{i}' to='{i + 1}' speed='3'/>")
        );
        Write(
            "rou.xml",
            "routes",
            Enumerable
                .Range(0, 75 * edges)
                .Select(i =>
                    $"<vehicle id='{i}' depart='0' departPos='{5 + (13 * (i % 75))}'><route edges='{string.Join(' ', Enumerable.Range(i / 75, Math.Min(2, edges - (i / 75))).Select(edge => $"e{edge}"))}'/></vehicle>"
                )
        );
        Write(
            "sumocfg",
            "configuration",
            [
                $"<net-file value='{edges}.net.xml'/><route-files value='{edges}.rou.xml'/><step-length value='0.5'/><end value='300'/>",
            ]
        );
        Run(
            folder,
            "netconvert",
            "-n",
            $"{edges}.nod.xml",
            "-e",
            $"{edges}.edg.xml",
            "-o",
            $"{edges}.net.xml",
            "-X",
            "never"
        );
        return Experiment
            .Load("ring")
            .With("scenario.sumocfg", Path.Combine(folder, $"{edges}.sumocfg"))
            .With("scenario.stretch", "[e1]");
    }

    // The processor time of the stepping thread, which leaves out SUMO and our waiting for it.
    private static double OwnTimePerStep(Experiment experiment)
    {
        static double ThreadMicroseconds() =>
            double.Parse(File.ReadAllText("/proc/thread-self/schedstat").Split(' ')[0], provider: null) / 1000;
        using var scratch = new ScratchFolder();
        using RunSession run = RunSession.Open(experiment, new RunOptions { Folder = scratch.Path });
        double began = 0;
        int steps = 0;
        for (; !run.Simulation.IsDone; run.Step())
        {
            began =
                run.Simulation.TimeMs >= run.Simulation.Schedule.StartMs && steps++ == 0 ? ThreadMicroseconds() : began;
        }

        double spent = ThreadMicroseconds() - began;
        run.Finish();
        return spent / steps;
    }
}
