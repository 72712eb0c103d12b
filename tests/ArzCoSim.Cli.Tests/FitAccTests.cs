using System.Globalization;
using System.Text;
using ArzCoSim.Identification;
using ArzCoSim.Studies.Followers;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Cli.Tests;

/// <summary>fit-acc on logs of two known cars: one that amplifies waves, and one that damps them.</summary>
public sealed class FitAccTests : IDisposable
{
    private const string Columns = "Time,Speed1,Speed2,Speed3,IVS1,IVS2";
    private static readonly (double K1, double K2, double Gap, double Standstill)[] Known =
    [
        (0.1, 0.25, 1.1, 5),
        (0.06, 0.8, 1.9, 3),
    ];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Fit_OfKnownCars_FindsThemAndWritesAMixThatRuns()
    {
        sandbox.Write(
            "a.csv",
            "Date,8,10,2019\nVehicle_order,LEAD,=NERVOUS <b>,CALM,\nNumber_of_vehicles,3\nACC,1\nDistance_setting,S\n"
                + Log()
        );
        string output = Child.Run(sandbox.Root, [.. Child.ArzCoSim, "fit-acc", "a.csv", "--out", "fit"]);
        var results = AccResults.Load(sandbox["fit"]);
        AssertKnown(results);
        Assert.Equal(["_NERVOUS_b_-S", "CALM-S"], results.Cars.Select(car => car.Name));
        Assert.Contains("1 of 2 fitted cars amplifies waves", output);
        Assert.Null(results.Cars[1].PeakPeriodS);
        Assert.All(results.Cars, car => Assert.InRange(car.HeldOut.SpeedMps, 0, 0.1 * car.HeldOut.CopySpeedMps));
        ReplayedPlatoon platoon = Assert.Single(results.Platoons);
        Assert.Equal(platoon.MeasuredGain, platoon.SumoGain, 0.1 * platoon.MeasuredGain);
        Assert.All((string[])["platoons", "cars-speed", "cars-spacing"], figure =>
            Assert.True(File.Exists(sandbox[$"fit/figures/{figure}.png"]))
        );

        Child.Run(
            sandbox.Root,
            [
                .. Child.ArzCoSim,
                .. "run ring --set vehicles.mix=fit/mix.yaml --set duration=10s --no-report --out run".Split(' '),
            ]
        );
        Assert.Equal(1.5, RunResult.Open(sandbox["run"]).Metrics["time_gap_set_mean_s"].Value, 0.1);
    }

    [Theory]
    [InlineData("semicolons and decimal commas")]
    [InlineData("km/h in the header")]
    [InlineData("holes")]
    [InlineData("one row a second")]
    public void Fit_OfALogInAnotherForm_FindsTheSameCars(string form)
    {
        string[] lines = Log().Split('\n');
        sandbox.Write(
            "a.csv",
            form switch
            {
                "semicolons and decimal commas" => Log().Replace(',', ';').Replace('.', ',').ReplaceLineEndings("\r\n"),
                "km/h in the header" => Log(3.6)
                    .Replace(Columns, "time_s,speed1_kmh,speed2_kmh,speed3_kmh,spacing1,spacing2"),
                "holes" => string.Join(
                    '\n',
                    lines.Select(
                        (line, i) =>
                            i is > 900 and < 1000 || i % 97 == 5
                                ? (i % 2 == 0 ? line.Split(',')[0] : "") + ",,NaN,,,"
                                : line
                    )
                ),
                _ => string.Join('\n', lines.Where((_, i) => i % 10 == 0)),
            }
        );
        Child.Run(sandbox.Root, [.. Child.ArzCoSim, "fit-acc", "a.csv", "--out", "fit", "--no-report"]);
        AssertKnown(AccResults.Load(sandbox["fit"]));
    }

    [Theory]
    [InlineData("no spacing", "no column IVS1")]
    [InlineData("km/h in silence", "Write their units in the header")]
    [InlineData("numbered from the back", "IVS1 is the spacing between cars 1 and 2")]
    [InlineData("a word", "a.csv:3: 'fast' in column 'Speed1' is not a number")]
    [InlineData("five seconds", "no car can be fitted")]
    public void Fit_OfABadLog_NamesTheCauseAndWritesNothing(string fault, string expected)
    {
        sandbox.Write(
            "a.csv",
            fault switch
            {
                "no spacing" => Log().Replace("IVS", "E"),
                "km/h in silence" => Log(3.6),
                "numbered from the back" => Log().Replace("Speed1,Speed2,Speed3", "Speed3,Speed2,Speed1"),
                "a word" => $"{Columns}\n0,1,1,1,9,9\n0.1,fast,1,1,9,9\n0.2,1,1,1,9,9\n",
                _ => string.Join('\n', Log().Split('\n')[..50]),
            }
        );
        using var child = new Child(sandbox.Root, [.. Child.ArzCoSim, "fit-acc", "a.csv", "--out", "fit"]);
        Assert.Equal(2, child.ExitCode);
        Assert.Contains(expected, child.Errors);
        Assert.False(Path.Exists(sandbox["fit"]));
    }

    [Theory]
    [InlineData(1, -12)]
    [InlineData(10, -12)]
    [InlineData(1, 30)]
    public void Fit_WhereTheLeaderChanges_SplitsTheLogAndSaysSo(int stepsInRow, double jump)
    {
        AccResults results = FitOne(
            new Follower(0.08, 0.35, 1.6, 3),
            time => 25 + (3 * Math.Sin(time / 9)),
            jump,
            stepsInRow
        );
        FittedCar car = results.Cars[0];
        Assert.Equal(0.08, car.SpacingGainPerS2, 0.005);
        Assert.Equal(0.35, car.SpeedGainPerS, 0.02);
        Assert.Matches("jumps at 10[01] s", Assert.Single(results.Warnings));
    }

    [Fact]
    public void Fit_OfACarThatStops_TakesItsStandstillSpacingFromThere()
    {
        FittedCar car = FitOne(new Follower(0.1, 0.9, 1.4, 6), time =>
            Math.Max(10 + (20 * Math.Cos(time / 40)), 0)
        ).Cars[0];
        Assert.Equal("measured", car.StandstillSource);
        Assert.Equal(6, car.StandstillM, 0.2);
        Assert.Equal(1.4, car.TimeGapS, 0.02);
    }

    [Fact]
    public void Fit_AtNearlyOneSpeed_HoldsTheStandstillSpacingAndSaysSo()
    {
        AccResults results = FitOne(new Follower(0.1, 0.3, 1.3, 4), time => 25 + (0.5 * Math.Sin(time / 5)), drift: 2);
        Assert.Equal((4, "assumed"), (results.Cars[0].StandstillM, results.Cars[0].StandstillSource));
        Assert.Equal(1.3, results.Cars[0].TimeGapS, 0.05);
        Assert.Contains(results.Warnings, warning => warning.Contains("held at 4 m"));
    }

    [Fact]
    public void Fit_WhereAFreeStandstillSpacingDrivesTheGapToItsBound_HoldsThatSpacing()
    {
        FittedCar car = FitOne(new Follower(0.1, 0.5, 0.2, 12), time => 10 + Math.Sin(time / 6)).Cars[0];
        Assert.Equal("assumed", car.StandstillSource);
        Assert.Equal((12 + (0.2 * 10) - 4) / 10, car.TimeGapS, 0.05);
    }

    [Fact]
    public void Replay_WhereTheLeaderIsSteadyAfterACutIn_TakesThePartBeforeIt()
    {
        AccResults results = FitOne(
            new Follower(0.08, 0.35, 1.6, 3),
            time => 25 + (time < 30 * Math.PI ? 3 * Math.Sin(time / 5) : 0),
            jump: -12
        );
        Assert.Equal(100, Assert.Single(results.Platoons).DurationS, 2.0);
    }

    [Fact]
    public void Fit_OfACarOnABoundAtAShortGap_MarksItInTheMixAndLeavesTheLawRoom()
    {
        AccResults results = FitOne(new Follower(0.3, 0, 0.7, 4), time => 20 + (3 * Math.Sin(time / 9)));
        Assert.Equal(0.7, results.Cars[0].TimeGapS, 0.1);
        Assert.Equal(["speed gain"], results.Cars[0].AtBound);
        string mix = File.ReadAllText(sandbox["fit/mix.yaml"]);
        Assert.Contains($"# {Assert.Single(results.Warnings, warning => warning.Contains("on a bound"))}", mix);
        Assert.Contains("gap: 0.9 s", mix);
    }

    [Fact]
    public void PeakGain_OfACar_IsHowFarASineOfThatPeriodGrows()
    {
        var car = new Follower(0.12, 0.2, 1, 4);
        double Growth(double frequency)
        {
            double[] leader = [.. Enumerable.Range(0, 6000).Select(i => 10 + Math.Sin(frequency * 0.1 * i))];
            return car.Drive(new FollowingSegment(leader, leader, [.. leader.Select(_ => 14.0)])).Speed[3000..].Max()
                - 10;
        }

        Assert.Equal(Growth(car.PeakFrequency), car.PeakGain, 0.02);
        Assert.All((double[])[0.7, 1.3], share =>
            Assert.InRange(Growth(share * car.PeakFrequency), 0, car.PeakGain - 0.05)
        );
    }

    // The spacing jumps after 100 s, and its sensor drifts by so many metres.
    private AccResults FitOne(
        Follower car,
        Func<double, double> leader,
        double jump = 0,
        int stepsInRow = 1,
        double drift = 0
    )
    {
        var text = new StringBuilder("Time,Speed1,Speed2,IVS1");
        (double speed, double spacing) = (leader(0), car.Standstill + (car.TimeGap * leader(0)));
        for (int step = 0; step < 3000; step++)
        {
            double time = step / 10.0;
            spacing += step == 1003 ? jump : 0;
            if (step % stepsInRow == 0)
            {
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"\n{time},{leader(time):0.###},{speed:0.###},{spacing + (drift * Math.Sin(time / 13)):0.###}"
                );
            }

            double error = spacing - car.Standstill - (car.TimeGap * speed);
            speed = Math.Max(speed + (0.1 * ((car.SpacingGain * error) + (car.SpeedGain * (leader(time) - speed)))), 0);
            spacing += 0.1 * (leader(time + 0.1) - speed);
        }

        sandbox.Write("a.csv", text.ToString());
        return AccStudy.Execute(
            [sandbox["a.csv"]],
            gap: null,
            new StudyOptions(sandbox["fit"], Overwrite: false, Progress: null, TestContext.Current.CancellationToken)
        );
    }

    private static void AssertKnown(AccResults results) => Assert.All(results.Cars.Zip(Known), (pair, i) =>
        {
            Assert.Equal(Known.Length, results.Cars.Count);
            Assert.Equal(pair.Second.K1, pair.First.SpacingGainPerS2, 0.15 * pair.Second.K1);
            Assert.Equal(pair.Second.K2, pair.First.SpeedGainPerS, 0.1 * pair.Second.K2);
            Assert.Equal(pair.Second.Gap, pair.First.TimeGapS, 0.1);
            Assert.Equal(pair.Second.Standstill, pair.First.StandstillM, 0.8);
        });

    // Five minutes, integrated in steps a tenth as long as the fit's, with noise on every value.
    private static string Log(double speedUnit = 1)
    {
        var random = new Random(1);
        var text = new StringBuilder(Columns);
        double[] speed = [8, 8, 8],
            spacing = [.. Known.Select(car => car.Standstill + (8 * car.Gap))];
        for (int step = 0; step < 30_000; step++)
        {
            speed[0] = 8 + (1.2 * Math.Sin(step / 400.0)) + Math.Sin(step / 1700.0);
            if (step % 10 == 0)
            {
                double Noisy(double value) => value + (0.04 * (random.NextDouble() - 0.5));
                double[] row =
                [
                    step / 100.0,
                    .. speed.Select(each => speedUnit * Noisy(each)),
                    .. spacing.Select(Noisy),
                ];
                text.Append('\n')
                    .AppendJoin(',', row.Select(value => value.ToString("0.0###", CultureInfo.InvariantCulture)));
            }

            foreach ((int i, var car) in Known.Index())
            {
                spacing[i] += 0.01 * (speed[i] - speed[i + 1]);
                speed[i + 1] +=
                    0.01
                    * (
                        (car.K1 * (spacing[i] - car.Standstill - (car.Gap * speed[i + 1])))
                        + (car.K2 * (speed[i] - speed[i + 1]))
                    );
            }
        }

        return text.ToString();
    }
}
