namespace ArzCoSim.Reports.Tests;

/// <summary>Studies through the library's public names alone.</summary>
public sealed class StudyTests : IDisposable
{
    private const string ReleasedColumns =
        "law,seed,status,speed_mean_mps,speed_std_mps,flow_vph,time_gap_mean_s,travel_time_veh_s,fuel_index,"
        + "comfort_index,acceleration_rms_mps2,stops,ttc_min_s,ttc_below_3s_share,congested_share,collisions,"
        + "emergency_brakings,teleports,insertion_wait_veh_s,fuel_g_per_km,commands_issued,commands_in_flight,"
        + "commands_applied,commands_lost,commands_outage,commands_stale,commands_off_stretch,command_age_mean_s,"
        + "commands_at_limit_share,folder";

    private static readonly Experiment Tiny = Experiment
        .Load("ring")
        .With("scenario.length", "300 m")
        .With("duration", "30 s")
        .With("sweep.seeds", "1");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Sweep_OverTheDelay_AppendsTheBaselineAndNumbersToTheReleasedTable()
    {
        Sweep(Tiny, ("link.delay", ["500ms", "2 s"]), ("vehicles.acc_share", ["30%"]));
        Assert.StartsWith(
            $"link.delay,vehicles.acc_share,{ReleasedColumns},baseline,link.delay_s,vehicles.acc_share_value",
            File.ReadLines(sandbox["out/results.csv"]).First()
        );
        string[] columns = ["link.delay", "link.delay_s", "vehicles.acc_share_value", "law", "baseline"];
        Assert.Equal(
            ["500ms|0.5|0.3|predictor|0", "2 s|2|0.3|predictor|0", "||0.3|none|1"],
            Sandbox.Csv(sandbox["out/results.csv"]).Select(row => string.Join('|', columns.Select(name => row[name])))
        );
    }

    [Theory]
    [InlineData("none", "link.delay", "1 s", "3 s", 1)]
    [InlineData("none", "link.uplink.delay", "0 s", "3 s", 2)]
    [InlineData("follower-stopper", "controller.gain", "0.1", "0.3", 1)]
    [InlineData("matched", "controller.gain", "0.1", "0.3", 2)]
    public void Sweep_OverAKey_SharesARunOnlyWhereASeparateOneIsTheSame(
        string law,
        string key,
        string first,
        string second,
        int folders
    )
    {
        Experiment experiment = Tiny.With("controller.law", law);
        Study study = Sweep(experiment, (key, [first, second]));
        Assert.Equal(folders, Directory.GetDirectories(sandbox["out/runs"]).Length);
        Assert.Equal([first, second], Sandbox.Csv(sandbox["out/results.csv"]).Select(row => row[key]));
        Assert.Equal(
            experiment.With(key, second).Run(sandbox["alone"], null, TestContext.Current.CancellationToken).Metrics,
            study.Runs[1].Result.Metrics
        );
    }

    [Fact]
    public void Compare_WithUsersLaws_JudgesThemAsOursAndOutlivesOneThatThrows()
    {
        Experiment experiment = Tiny.WithLaw(
                new UserLaw("still", () => new Everywhere(0)) { IsTrimmed = false, IsFaded = false }
            )
            .WithLaw(new UserLaw("broken", IWholeRoadLaw () => throw new FormatException("my own mistake")));
        Study study = Sweep(experiment, ("controller.law", ["none", "fixed", "broken", "still"]));
        var runs = study.Runs.ToDictionary(run => run.Law, run => run.Result);
        Assert.Equal(runs["fixed"].Metrics, runs["still"].Metrics);
        Assert.Equal("failed", runs["broken"].Status);
        Assert.Contains(study.Warnings, text => text.Contains("my own mistake", StringComparison.Ordinal));
        Assert.Contains(study.Verdicts, text => text.Contains("still", StringComparison.Ordinal));
    }

    [Fact]
    public void Compare_WithAUsersSpeedLaw_SlowsTheRingThroughTheLink()
    {
        var crawl = new UserLaw("crawl", () => new Everywhere(1), givesSpeeds: true) { IsFaded = false };
        RunResult run = Sweep(Tiny.With("duration", "90 s").WithLaw(crawl), ("controller.law", ["crawl"]))
            .Runs[0]
            .Result;
        Assert.InRange(run.Metrics["speed_mean_mps"].Value, 0.5, 2);
        Assert.Equal(4, run.Metrics["command_age_mean_s"].Value, 1e-9);
    }

    [Theory]
    [InlineData("1", "1", 1)]
    [InlineData("1", "2", 2)]
    [InlineData(null, null, 2)]
    public void Compare_Again_ReusesAUsersRunOnlyUnderTheSameVersion(string first, string second, int folders)
    {
        Experiment pde = Experiment.Load("pde").With("duration", "10 s").With("sweep.seeds", "1");
        foreach (string version in (string[])[first, second])
        {
            Sweep(
                pde.WithLaw(new UserLaw("own", () => new Everywhere(0)) { Version = version }),
                ("controller.law", ["own"])
            );
        }

        Assert.Equal(folders, Directory.GetDirectories(sandbox["out/runs"]).Length);
    }

    [Theory]
    [InlineData("Predictor", "built-in law")]
    [InlineData("a,b", "cannot name a law")]
    [InlineData("OWN", "two of your laws")]
    public void WithLaw_UnderANameThatCannotServe_IsRefused(string name, string expected)
    {
        Experiment one = Tiny.WithLaw(new UserLaw("own", () => new Everywhere(0)));
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => one.WithLaw(new UserLaw(name, () => new Everywhere(0)))).Message
        );
    }

    [Fact]
    public void Sweep_OverACarLawsParameter_SettlesAtTheSpacingOfItsEquation()
    {
        var law = new UserLaw(
            "follow",
            run => new EachCar(car =>
                (0.4 * (car.LeaderSpeed - car.Speed)) + (0.1 * (car.Spacing - 4 - (run["headway"] * car.Speed)))
            ),
            LawOutput.Accelerations
        )
        {
            IsOnBoard = true,
            Parameters = new Dictionary<string, double> { ["headway"] = 1.1 },
        };
        string drive = "time_s,speed_mps\n" + string.Concat(Enumerable.Range(0, 151).Select(time => $"{time},20\n"));
        Experiment platoon = Experiment
            .Load("platoon")
            .With("scenario", $"{{leader: '{sandbox.Write("drive.csv", drive)}', followers: 4}}")
            .With("vehicles.acc_share", "100%")
            .With("measure.from", "120 s")
            .With("sweep.seeds", "1")
            .WithLaw(law)
            .With("controller.law", "follow");
        Assert.Equal(
            [4 + (1.1 * 20), 4 + (2.2 * 20)],
            Sweep(platoon, ("law.headway", ["1.1", "2200 ms"]))
                .Runs.Select(run => run.Result.Metrics["spacing_mean_m"].Value),
            (one, other) => Math.Abs(one - other) < 0.05
        );
        Assert.Contains(
            "Did you mean 'law.headway'",
            Assert.Throws<InputException>(() => Sweep(platoon, ("law.hedway", ["1"]))).Message
        );
    }

    [Fact]
    public void Compare_WithCarLawsThatFail_FailsEachOnesRunAlone()
    {
        using var never = new SemaphoreSlim(0);
        (string Name, Func<CarView, double?> Law, string Cause)[] laws =
        [
            ("throws", _ => throw new FormatException("my own mistake"), nameof(StudyTests)),
            ("hangs", _ => never.Wait(Timeout.Infinite) ? 0 : 1, "did not answer within 2 s"),
            ("nan", _ => double.NaN, "not a number"),
        ];
        Experiment experiment = laws.Aggregate(Tiny.With("controller.law_timeout", "2 s"), (all, each) =>
            all.WithLaw(new UserLaw(each.Name, _ => new EachCar(each.Law), LawOutput.Speeds))
        );
        Study study = Sweep(experiment, ("controller.law", [.. laws.Select(law => law.Name), "none"]));
        never.Release(1000);
        Assert.Equal(["failed", "failed", "failed", "completed"], study.Runs.Select(run => run.Result.Status));
        Assert.All(laws.Zip(study.Runs), each =>
            Assert.Contains(each.First.Cause, File.ReadAllText(Path.Combine(each.Second.Result.Folder, "summary.json")))
        );
    }

    [Fact]
    public void UserLaw_MadeFromAContext_HasPythonsDefaultsWhileTheReleasedFormsKeepTheirs()
    {
        UserLaw[] laws =
        [
            new("released", () => new Everywhere(0.5)),
            new("new", _ => new Everywhere(0.5), LawOutput.Gaps),
            new("cars", run => new EachCar(_ => run.TimeGap + 0.5), LawOutput.Gaps),
            new("trimmed", run => new EachCar(_ => run.TimeGap + 0.5), LawOutput.Gaps) { IsTrimmed = true },
            new("silent", _ => new Everywhere(0.5, isSent: false), LawOutput.Gaps),
        ];
        Experiment experiment = laws.Aggregate(Tiny.With("duration", "240 s"), (all, law) => all.WithLaw(law));
        Assert.Equal(
            [1.5, 2, 2, 1.5, 1.5],
            Sweep(experiment, ("controller.law", ["released", "new", "cars", "trimmed", "silent"]))
                .Runs.Select(run => Math.Round(run.Result.Metrics["time_gap_mean_s"].Value, 1))
        );
    }

    private Study Sweep(Experiment experiment, params (string, IEnumerable<string>)[] vary) =>
        Study.Sweep(experiment, vary, sandbox["out"], jobs: 1, TestContext.Current.CancellationToken);

    private sealed class Everywhere(double command, bool isSent = true) : IWholeRoadLaw
    {
        public void Compute(IReadOnlyList<LaneView> lanes, IReadOnlyList<double[]> commands)
        {
            commands.ToList().ForEach(lane => Array.Fill(lane, command));
            lanes.ToList().ForEach(lane => lane.SendNothing(isSent ? ..0 : ..));
        }
    }

    private sealed class EachCar(Func<CarView, double?> law) : ICarLaw
    {
        public void Compute(double time, ReadOnlySpan<CarView> cars, Span<double?> commands) =>
            Array.ConvertAll(cars.ToArray(), car => law(car)).CopyTo(commands);
    }
}
