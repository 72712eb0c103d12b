using ArzCoSim.Control;
using ArzCoSim.Laws;
using ArzCoSim.Planning;
using ArzCoSim.Prediction;

namespace ArzCoSim.Studies.Tests;

/// <summary>The gap planner on fitted cars in SUMO.</summary>
public sealed class GapPlannerRunTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    private static Experiment Platoon =>
        Experiment.Load("platoon").With("scenario.followers", "80").With("duration", "300 s").With("seed", "11");

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Planner_AtALongDelay_CalmsThePlatoonOnlyIfItPredictsThroughIt()
    {
        Experiment late = Platoon.With("link.delay", "12 s").With("vehicles.acc_share", "25%");
        RunResult none = Run("none", late.With("controller.law", "none")),
            planned = Run("planned", late.With("controller.law", "gap-planner")),
            blind = Run("blind", late.With("controller.law", "gap-planner").With("controller.horizon", "0"));
        double Ratio(RunResult run, string metric) => run.Metrics[metric].Value / none.Metrics[metric].Value;
        Assert.InRange(Ratio(planned, "acceleration_rms_mps2"), 0, 0.75);
        Assert.InRange(Ratio(planned, "fuel_model_g_per_km"), 0, 0.95);
        Assert.InRange(Ratio(blind, "acceleration_rms_mps2") - Ratio(planned, "acceleration_rms_mps2"), 0.15, 10);
        Assert.Equal(0, planned.Metrics["collisions"]);
    }

    [Fact]
    public void Planner_WithGapLevels_SendsOnlyThoseAndKeepsEachForAWhile()
    {
        RunResult run = Run(
            "run",
            Platoon.With("controller.law", "gap-planner").With("vehicles.gap_levels", "[1 s, 1.5 s, 2.2 s]")
        );
        var commands = Sandbox.Csv(Path.Combine(run.Folder, "commands.csv"));
        Assert.Equal([1, 1.5, 2.2], commands.Select(row => row.Number("gap_s")).Distinct().Order());
        foreach (var car in commands.OrderBy(row => row.Number("issued_s")).GroupBy(row => row["vehicle"]))
        {
            double[] changes =
            [
                .. from pair in car.Zip(car.Skip(1))
                where pair.First["gap_s"] != pair.Second["gap_s"]
                select pair.Second.Number("issued_s"),
            ];
            Assert.All(changes.Zip(changes.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 5, 300));
        }

        Assert.InRange(run.Metrics["gap_changes_per_car_min"].Value, 0.5, 5);
    }

    [Fact]
    public void Prediction_ThroughTheCommandsInFlight_MeetsTheCarInSumo()
    {
        const double Delay = 8;
        RunResult run = Run(
            "run",
            Platoon
                .With("controller.law", "gap-planner")
                .With("link.delay", $"{Delay} s")
                .With("output.trajectories", "true")
        );
        List<CarView> seen = Followed(run.Folder);
        Dictionary<double, double> sent = Sandbox
            .Csv(Path.Combine(run.Folder, "commands.csv"))
            .Where(row => row["vehicle"] == seen[0].Id)
            .ToDictionary(row => row.Number("issued_s"), row => row.Number("gap_s"));

        // Both know the leader's true speeds and learn the car. Only one knows of the commands.
        var settings = new ControllerSettings
        {
            Law = GapPlanner.Law,
            Model = new() { Fleet = new FleetResponse(0.12, 0.25, 4, IsFitted: true) },
        };
        PlannedCar knowing = new(settings, PlannerTuning.Default),
            unknowing = new(settings, PlannerTuning.Default);
        var leader = new Series(20);
        List<(double Knowing, double Unknowing)> errors = [];
        for (int step = 0; step < seen.Count - 40; step++)
        {
            double now = step / 2.0;
            seen.Skip(step)
                .Where((_, i) => i % 2 == 0)
                .Select(car => car.LeaderSpeed)
                .Take(20)
                .ToArray()
                .CopyTo(leader.Restart(now, 20));
            double Error(PlannedCar plan)
            {
                plan.Observe(now, seen[step]);
                return Math.Abs(plan.Predict(seen[step], now, Delay, leader).Speed - seen[step + 16].Speed);
            }

            errors.Add((Error(knowing), Error(unknowing)));
            if (sent.TryGetValue(now, out double gap))
            {
                knowing.NoteCommand(now, gap);
            }
        }

        // In m/s, after a minute of learning.
        double mean = errors.Skip(120).Average(error => error.Knowing);
        Assert.InRange(mean, 0, 0.35);
        Assert.InRange(errors.Skip(120).Average(error => error.Unknowing) / mean, 3, 100);
    }

    // The car of car.csv at each control step, with its spacing from the trajectories.
    private static List<CarView> Followed(string folder)
    {
        var instants = Sandbox.Csv(Path.Combine(folder, "trajectories.csv")).ToLookup(row => row["time_s"]);
        var rows = Sandbox.Csv(Path.Combine(folder, "car.csv"));
        return
        [
            .. from each in rows.Index()
            let row = each.Item
            let all = instants[row["time_s"]]
            let position = all.Single(car => car["vehicle"] == row["vehicle"]).Number("x_m")
            let ahead = all.Where(car => car.Number("x_m") > position).MinBy(car => car.Number("x_m"))
            select new CarView
            {
                Id = row["vehicle"],
                Speed = row.Number("speed_mps"),
                LeaderSpeed = row.Number("leader_speed_mps"),
                Spacing = ahead.Number("x_m") - ahead.Number("length_m") - position,
                Gap = rows[Math.Max(each.Index - 1, 0)].Number("gap_s"), // a report goes before the step's command
                OwnGap = 1.5,
            },
        ];
    }

    private RunResult Run(string name, Experiment experiment) =>
        experiment.Run(sandbox[name], null, TestContext.Current.CancellationToken);
}
