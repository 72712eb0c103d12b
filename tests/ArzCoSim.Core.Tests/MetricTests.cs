using ArzCoSim.Control;
using ArzCoSim.Identification;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>Metrics of scripted traffic, whose right values can be worked out on paper.</summary>
public class MetricTests
{
    private static readonly Road Open = Road.OneLane(1000, isRing: false),
        Ring = Road.OneLane(1000, isRing: true);
    private static readonly ControllerSettings NoControl = new() { Law = Laws.Baselines.None };

    [Fact]
    public void Waves_OfAStandingQueue_AreZeroThoughTheSpeedStdIsLarge()
    {
        // Cars stream through a profile that slows them from 25 to 5 m/s, and stays where it is.
        static (double X, double V) Place(double age) =>
            age < 10 ? (25 * age, 25)
            : age < 30 ? (250 + (25 * (age - 10)) - (0.5 * Math.Pow(age - 10, 2)), 35 - age)
            : (550 + (5 * (age - 30)), 5);

        MetricSet metrics = Score(Open, 600, time =>
            from car in Enumerable.Range(-130, 730)
            let at = Place(time - car)
            where at.X is >= 0 and <= 1000
            select Car(car, at.X, at.V)
        );
        Assert.InRange(metrics[MetricSet.SpeedStd].Value, 5, 8);
        Assert.InRange(metrics[MetricSet.Waves].Value, 0, 1e-4);
    }

    [Fact]
    public void Fuel_OfTrafficThatAllButStands_IsNotGivenPerKilometre() =>
        Assert.Null(Score(Ring, 100, _ => [Car(0, 10, 1e-100)])[MetricSet.ModelFuel]);

    [Theory]
    [InlineData(250, 40, 0.01)]
    [InlineData(500, 400, 0.08)]
    public void Waves_OfATravellingSine_AreItsRmsThroughBothFilters(double wavelength, double period, double tolerance)
    {
        MetricSet metrics = Score(Ring, 2000, time =>
            Enumerable
                .Range(0, 100)
                .Select(car =>
                    Car(car, 10 * car, 10 + (3 * Math.Sin(2 * Math.PI * ((10 * car / wavelength) + (time / period)))))
                )
        );

        // A Gaussian of width σ keeps exp(-½ (2π σ / λ)²) of a sine. The ends of the time hold a slow wave's mean less well.
        static double Kept(double width, double length) => Math.Exp(-0.5 * Math.Pow(2 * Math.PI * width / length, 2));
        double expected = 3 / Math.Sqrt(2) * Kept(20, wavelength) * (1 - Kept(60, period));
        Assert.Equal(expected, metrics[MetricSet.Waves].Value, tolerance * expected);
    }

    [Fact]
    public void Waves_WhenReadOnTheWayOrRunLonger_NeitherChangeNorAllocate()
    {
        VehicleWaves asked = new(Ring, 0.5),
            left = new(Ring, 0.5);
        VehicleState[][] states =
        [
            .. Enumerable.Range(0, 97).Select(i => (VehicleState[])[Car(0, 500, i % 13), Car(1, 10 * i, 5)]),
        ];
        long allocated = 0;
        for (int step = 0; step < 4000; step++)
        {
            asked.Add(states[step % states.Length]);
            _ = step % 700 == 0 ? asked.Rms : null;
            long before = GC.GetAllocatedBytesForCurrentThread();
            left.Add(states[step % states.Length]);
            allocated += step > 1000 ? GC.GetAllocatedBytesForCurrentThread() - before : 0;
        }

        Assert.True(left.Rms > 1);
        Assert.Equal((left.Rms, 0), (asked.Rms, allocated));
    }

    [Theory]
    [InlineData("Car", 0, 0, 0.1637)]
    [InlineData("Car", 20, 0, 0.952052)]
    [InlineData("Car", 10, 1, 1.955661)]
    [InlineData("Car", 5, -1, 0.1637)]
    [InlineData("Car", 20, -0.42, 0.065994)]
    [InlineData("Car", 20, -0.44, 0)]
    [InlineData("SmallCar", 10, 1, 1.436830)]
    [InlineData("DeliveryTruck", 10, 1, 5.852820)]
    [InlineData("HeavyTruck", 10, 1, 17.214410)]
    [InlineData("HeavyTruck", 20, -2, 0.99413)]
    public void Fuel_InEachBranchOfTheModel_IsItsFormula(
        string vehicle,
        double speed,
        double acceleration,
        double gramsPerSecond
    ) => Assert.Equal(gramsPerSecond, FuelModel.Of(Enum.Parse<FuelClass>(vehicle)).Rate(speed, acceleration), 2e-6);

    [Fact]
    public void TimeToCollision_OfACarClosingIn_IsTheBumperGapOverTheSpeedDifference()
    {
        // The gap of 50 m closes at 5 m/s, so the time is 10 s - t. Three of the 17 steps have less than 3 s.
        MetricSet metrics = Score(Open, 8.5, time =>
            [Car(0, 100 + (15 * time), 15), Car(1, 162 + (10 * time), 10) with { Length = 12 }]
        );
        Assert.Equal(1.5, metrics[MetricSet.ShortestTtc].Value, 1e-9);
        Assert.Equal(3.0 / (2 * 17), metrics[MetricSet.ShortTtcShare].Value, 1e-9);
    }

    [Fact]
    public void Stops_OfACarThatAlsoCreeps_AreItsFallsFromDrivingToRest()
    {
        double[] speeds = [5, 0.05, 0.9, 0, 0.9, 0, 1.1, 0.5, 0, 3, 0.15, 3];
        Assert.Equal(2, Score(Open, 5.5, time => [Car(0, 100, speeds[(int)(2 * time)])])[MetricSet.Stops]);
    }

    [Fact]
    public void Acceleration_OfTwoCarsAndANewcomer_IsTheRmsOfTheirChangesInSpeed()
    {
        // The newcomer's first sample has no change to count: 20 samples of 1, 20 of -2 and 10 of 0 m/s².
        MetricSet metrics = Score(Open, 10, time =>
            new[] { Car(0, 100, time), Car(1, 500, 30 - (2 * time)), Car(2, 900, 20) }.Take(time < 5 ? 2 : 3)
        );
        Assert.Equal(Math.Sqrt(100.0 / 50), metrics[MetricSet.Acceleration].Value, 1e-9);
    }

    [Theory]
    [InlineData(false, 0.4)]
    [InlineData(true, 1)]
    public void CongestedShare_OfAQueueOnEmptyRoad_IsItsShareOfTheRoadOrOfThePlatoon(bool isPlatoon, double expected)
    {
        Road road = Road.OneLane(10_000, isRing: false) with { HoldsPlatoon = isPlatoon };
        MetricSet metrics = Score(
            road,
            60,
            _ => Enumerable.Range(0, 200).Select(car => Car(car, 3000 + (20 * car), 2)),
            from: 50
        );
        Assert.Equal(expected, metrics[MetricSet.Congested].Value, 0.03);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.03)]
    [InlineData(0)]
    public void DecayRate_OfAWaveThatDiesAway_IsItsExponent(double rate)
    {
        var grid = Grid.Over(1000, 10, isRing: true);
        var history = new FieldHistory(grid, NoControl with { StartMs = 50_000 }, lag: 8);
        for (double time = 0; time < 300; time += history.Period)
        {
            double size = 2 * Math.Exp(-rate * Math.Max(time - 54, 0));
            double[] zero = new double[grid.Count];
            history.Frames.Add(new Frame(zero, grid.Sample(x => 5 + (size * Math.Sin(2 * Math.PI * x / 250))), zero));
        }

        Assert.Equal(
            rate > 0 ? rate : null,
            WaveMeasures.DecayRate(history) is { } found ? Math.Round(found, 5) : (double?)null
        );
    }

    private static VehicleState Car(int number, double position, double speed) =>
        new($"{number}", 0, position, speed, 5, IsConnected: false, OwnGap: 1);

    private static MetricSet Score(
        Road road,
        double until,
        Func<double, IEnumerable<VehicleState>> traffic,
        double from = 0
    )
    {
        var loop = new ControlLoop(road, new LoopSettings { Controller = NoControl });
        var scorer = new TrafficMetrics(road, NoControl.Period, Clock.Milliseconds(from));
        for (long timeMs = 0; timeMs <= Clock.Milliseconds(until); timeMs += NoControl.PeriodMs)
        {
            VehicleState[] vehicles = [.. traffic(Clock.Seconds(timeMs))];
            loop.Sense(timeMs, vehicles);
            scorer.OnStep(timeMs, vehicles, loop);
        }

        var metrics = new MetricSet();
        scorer.AddTo(metrics);
        return metrics;
    }
}
