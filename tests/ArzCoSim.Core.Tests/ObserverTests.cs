using ArzCoSim.Estimation;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>The waves of <see cref="WaveRoad"/> have an RMS of 2.1 m/s, which is the error of knowing only the mean.</summary>
public class ObserverTests
{
    private static readonly LinkSettings OnlyControlled = new() { ReportingShare = 0 };

    [Theory]
    [InlineData(0, 0, 0.2)]
    [InlineData(10, 10, 0.4)]
    [InlineData(0, 30, 0.5)]
    public void Speed_FromOneCarInSevenHoweverLate_FollowsTheWavesAtTheirOwnSpeed(
        double earliest,
        double latest,
        double mostError
    )
    {
        var road = new WaveRoad(OnlyControlled with { Uplink = new() { Delay = new UniformDelay(earliest, latest) } });
        Assert.InRange(road.RunTo(400), 0, mostError);
        Assert.Equal(WaveRoad.WaveSpeed, road.Field.WaveSpeed, 0.4);
        Assert.Equal(0, road.Field.DensityTrust);
        Assert.Contains(road.Loop.Settled, command => Math.Abs(command.Gap.GetValueOrDefault(1.5) - 1.5) > 0.3);
    }

    [Fact]
    public void Error_AsMoreCarsReport_NeverRisesClearly()
    {
        WaveRoad[] roads =
        [
            .. new[] { 0, 0.1, 0.5, 0.8, 0.9, 0.97, 1 }.Select(share => new WaveRoad(new() { ReportingShare = share })),
        ];
        double[] errors = [.. roads.Select(road => road.RunTo(240))],
            trusts = [.. roads.Select(road => road.Field.DensityTrust)];
        Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First + 0.03));
        Assert.Equal(trusts.Order(), trusts);
        Assert.InRange(trusts[^3], 0.2, 0.8);
        Assert.Equal((0, 1), (errors[^1], trusts[^1]));
    }

    [Fact]
    public void Commands_WhateverTheSilentCarsDo_AreTheSame()
    {
        var real = new WaveRoad(OnlyControlled);
        var alone = new WaveRoad(OnlyControlled) { Show = (car, _) => car.IsConnected ? car : null };
        var amongOthers = new WaveRoad(OnlyControlled)
        {
            Show = (car, _) => car.IsConnected ? car : car with { Position = 1, Speed = 30 },
        };
        Array.ForEach([real, alone, amongOthers], road => road.RunTo(100));
        Assert.NotEmpty(real.Loop.Settled);
        Assert.Equal(real.Loop.Settled, alone.Loop.Settled);
        Assert.Equal(real.Loop.Settled, amongOthers.Loop.Settled);
    }

    [Fact]
    public void Trust_WhenMostCarsStopReportingAndReturn_FallsAndRecoversWhileTheSpeedHolds()
    {
        var road = new WaveRoad(new() { Uplink = new() { Loss = 0.01 } })
        {
            Show = (car, time) => car.IsConnected || time is < 100 or > 200 ? car : null,
        };
        road.RunTo(100);
        Assert.InRange(road.Field.DensityTrust, 0.95, 1);
        Assert.InRange(road.RunTo(200), 0, 0.2);
        Assert.Equal(0, road.Field.DensityTrust);
        road.RunTo(300);
        Assert.InRange(road.Field.DensityTrust, 0.95, 1);
    }

    [Fact]
    public void Law_OnceTheUplinkIsDead_KnowsNothingAndKeepsStill()
    {
        var road = new WaveRoad(
            OnlyControlled with
            {
                Broadcast = true,
                Uplink = new() { Outages = [new Outage(100, 1e9, -1e9, 1e9)] },
            }
        );
        road.RunTo(100);
        Assert.NotEmpty(road.Loop.Settled);
        road.RunTo(200);
        Assert.InRange(road.Loop.Settled.Max(command => command.IssuedMs), 100_000, 160_000);
        Assert.All(road.Field.Density, density => Assert.Equal(0, density));
        Assert.All(road.Loop.Fleet.Controlled, car => Assert.Equal(car.OwnGap, car.Gap));
    }

    // Carried upstream, each car's own speed draws a false wave, which must not pass for a real one.
    // Chance does line a few cars up for a moment, so this bounds the mean change of gap over the run.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Law_AmongFreeCarsOfDifferentSpeeds_HardlyActs(int seed)
    {
        var random = new Random(seed);
        var loop = new ControlLoop(
            Road.OneLane(4000, isRing: true),
            new LoopSettings
            {
                Controller = new() { Law = Laws.Predictor.Law },
                Link = OnlyControlled,
            }
        );
        (double Start, double Speed)[] cars =
        [
            .. Enumerable.Range(0, 12).Select(_ => (4000 * random.NextDouble(), 18 + (6 * random.NextDouble()))),
        ];
        List<double> changes = [];
        for (long timeMs = 0; timeMs < 400_000; timeMs += 500)
        {
            VehicleState[] now =
            [
                .. cars.Select(
                    (car, i) =>
                        new VehicleState(
                            $"v{i}",
                            0,
                            (car.Start + (car.Speed * timeMs / 1000)) % 4000,
                            car.Speed,
                            5,
                            true,
                            1.5
                        )
                ),
            ];
            loop.Sense(timeMs, now);
            loop.Act(timeMs);
            changes.Add(loop.Fleet.Controlled.Average(car => Math.Abs(car.Gap - 1.5)));
        }

        Assert.InRange(changes.Average(), 0, 0.02);
    }

    [Fact]
    public void Filter_GivenReportsInAnyOrder_EndsAlike()
    {
        ProbeReport[] reports =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => new ProbeReport(500 * i, 0, 100 + (4 * i), 5 + Math.Sin(i / 5.0), true)),
        ];
        Assert.Equal(Fields(reports), Fields(Enumerable.Reverse(reports)), (a, b) => Math.Abs(a - b) < 1e-9);

        static double[] Fields(IEnumerable<ProbeReport> order)
        {
            var road = Road.OneLane(500, isRing: false);
            var estimator = new RoadEstimator(road, new EstimatorSettings());
            var observer = new WaveObserver(road, estimator, default, usesVehicles: true, period: 0.5);
            order.ToList().ForEach(report => observer.Hear(report));
            observer.Update(30_000, [], 0);
            Assert.InRange(estimator.Fields[0].Speed[50], 4, 6);
            return estimator.Fields[0].Speed;
        }
    }

    [Fact]
    public void Speed_FromDetectorsAlone_FollowsTheWaves()
    {
        var road = new WaveRoad(
            new()
            {
                Detectors = new() { Spacing = 104, IntervalMs = 5000 },
                Uplink = new() { Delay = new ConstantDelay(2), Loss = 0.1 },
            },
            new EstimatorSettings { UsesVehicles = false }
        );
        Assert.InRange(road.RunTo(600), 0, 0.6);
        Assert.Equal(0, road.Field.DensityTrust);
    }

    // Its readings, carried upstream, look like a perfect wave. But nothing there confirms that they travel.
    [Fact]
    public void Law_WithOneDetectorOnly_KeepsStill()
    {
        var road = new WaveRoad(
            new()
            {
                Detectors = new() { Places = [500], IntervalMs = 2000 },
            },
            new EstimatorSettings { UsesVehicles = false }
        );
        road.RunTo(300);
        Assert.InRange(road.Field.Speed[70..100].Max() - road.Field.Speed[70..100].Min(), 2, 6);
        Assert.Empty(road.Loop.Settled);
    }

    [Fact]
    public void Step_WithFewAndLateReports_AllocatesNothing()
    {
        var loop = new WaveRoad(
            new()
            {
                ReportingShare = 0.9,
                Uplink = new() { Delay = new ConstantDelay(2), Loss = 0.1 },
            }
        ).Loop;
        VehicleState[] cars =
        [
            .. Enumerable.Range(0, 80).Select(i => new VehicleState($"v{i}", 0, 13 * i, 6, 5, i % 7 == 0, 1.5)),
        ];
        long before = 0;
        for (int step = 0; step < 200; step++)
        {
            before = step == 100 ? GC.GetAllocatedBytesForCurrentThread() : before;
            loop.Sense(500L * step, cars);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
