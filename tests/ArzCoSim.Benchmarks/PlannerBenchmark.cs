using System.Diagnostics;
using ArzCoSim.Control;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Runs;
using MathNet.Numerics.Statistics;
using static ArzCoSim.Benchmarks.Measure;

namespace ArzCoSim.Benchmarks;

internal static class PlannerBenchmark
{
    public static void Cost()
    {
        using var scratch = new ScratchFolder();
        string[] Platoon(string law) =>
            [.. Tool, "run", "platoon", "--no-report", "--out", "run", "--force", "--set", $"controller.law={law}"];
        double[] times = Fastest(scratch.Path, 4, Platoon("gap-planner"), Platoon("predictor"));
        Ratio("platoon, the gap planner's run over the predictor's", times[0], times[1], "s", "1.25 or less");

        Planning("1 km");
        var (few, many) = (Planning("1 km"), Planning("10 km"));
        Ratio($"planning, {many.Cars} cars over {few.Cars}", many.Microseconds, few.Microseconds, "µs", "11 or less");
        Console.WriteLine($"planning allocated {few.Bytes + many.Bytes} bytes");
    }

    // The law is asked again and again about one instant of a jammed ring.
    private static (int Cars, double Microseconds, long Bytes) Planning(string length)
    {
        using var scratch = new ScratchFolder();
        using RunSession run = RunSession.Open(
            Experiment
                .Load("ring")
                .With("scenario.length", length)
                .With("vehicles.acc_model", "fitted")
                .With("controller", "{law: gap-planner, start: 200 s}")
                .With("duration", "210 s"),
            new RunOptions { Folder = scratch.Path }
        );
        while (!run.Simulation.IsDone)
        {
            run.Step();
        }

        run.Finish();
        FieldController controller = run.Simulation.Vehicles.Loop.Controller;
        double[] times = new double[2000];
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < times.Length; i++)
        {
            long began = Stopwatch.GetTimestamp();
            controller.Decide(run.Simulation.TimeMs, 4);
            times[i] = Stopwatch.GetElapsedTime(began).TotalMicroseconds;
        }

        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
        return (controller.View.Cars.Output.ToArray().Count(gap => gap is not null), times.Median(), bytes);
    }
}
