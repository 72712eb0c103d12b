// Compares two laws of your own with the predictor, on paired seeds. Usage: OwnLaw [FOLDER [SEEDS]]
using ArzCoSim;

Experiment ring = Experiment
    .Load("ring")
    .With("link.delay", "2 s")
    .With("sweep.seeds", args.ElementAtOrDefault(1) ?? "4")
    .WithLaw(new UserLaw("speed-ahead", () => new SpeedAhead()) { Version = "1" })
    .WithLaw(
        new UserLaw("follow", run => new Follow(run["headway"]), LawOutput.Accelerations)
        {
            IsOnBoard = true,
            Parameters = new Dictionary<string, double> { ["headway"] = 1.2 },
            Version = "1",
        }
    )
    .With("law.headway", "1.5 s");
Study study = Study.Compare(ring, ["none", "predictor", "speed-ahead", "follow"], args.FirstOrDefault("runs/own-law"));

foreach (StudyRun run in study.Runs)
{
    Console.WriteLine($"{run.Law}, seed {run.Seed}: speed_std_mps {run.Result?.Metrics["speed_std_mps"]:0.0000}");
}

Console.WriteLine(string.Join('\n', [.. study.Verdicts, .. study.Warnings, study.WriteReport()]));

/// <summary>Opens the gap by the speed error that the wave will have brought here when the command arrives.</summary>
internal sealed class SpeedAhead : IGapLaw
{
    private const double WaveSpeed = 7; // m/s
    private const double Gain = 1; // s of gap for each m/s

    public void Compute(LaneView lane, Span<double> gapChange)
    {
        int ahead = (int)Math.Round(WaveSpeed * lane.Horizon / lane.Spacing);
        for (int i = 0; i < gapChange.Length; i++)
        {
            int source = lane.IsRing ? (i + ahead) % gapChange.Length : Math.Min(i + ahead, gapChange.Length - 1);
            gapChange[i] = Gain * (lane.Speed[source] - lane.MeanSpeed);
        }
    }
}

/// <summary>A linear ACC, which settles at a spacing of 4 m and a headway (s).</summary>
internal sealed class Follow(double headway) : ICarLaw
{
    public void Compute(double time, ReadOnlySpan<CarView> cars, Span<double?> commands)
    {
        for (int i = 0; i < cars.Length; i++)
        {
            CarView car = cars[i];
            commands[i] = (0.4 * (car.LeaderSpeed - car.Speed)) + (0.1 * (car.Spacing - 4 - (headway * car.Speed)));
        }
    }
}
