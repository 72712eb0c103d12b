using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>The loop on scripted vehicles, whose motion does not depend on the commands.</summary>
public class ControlLoopTests
{
    private static readonly Road Ring = Road.OneLane(1000, isRing: true);
    private static readonly ControllerSettings Fixed = new() { Law = Laws.Baselines.Fixed, TimeGap = 2 };
    private static readonly ControllerSettings Predictor = new() { Law = Laws.Predictor.Law };

    [Theory]
    [InlineData(0, 4, 4)]
    [InlineData(1.5, 2.3, 3.8)]
    [InlineData(0, 0, 0)]
    public void Horizon_OnAuto_IsTheWholeLoopsDelayOnceAcknowledged(double up, double down, double expected)
    {
        var script = new Script(
            Ring,
            new LoopSettings
            {
                Controller = Predictor,
                Link = new LinkSettings { Uplink = Delayed(up), Downlink = Delayed(down) },
            }
        );
        script.RunTo(2);
        Assert.InRange(script.Loop.Horizon, 0, 2);
        script.RunTo(30);
        Assert.Equal(expected, script.Loop.Horizon, 1e-9);
    }

    [Fact]
    public void Horizon_WhenTheDelayChanges_FollowsOnlyAfterItCouldBeSeen()
    {
        var script = new Script(
            Ring,
            new LoopSettings
            {
                Controller = Predictor,
                Link = new LinkSettings { Downlink = new() { Delay = new ScheduledDelay([0, 50], [1, 6]) } },
            }
        );
        script.RunTo(56);
        Assert.Equal(1, script.Loop.Horizon, 1e-9);
        script.RunTo(130);
        Assert.Equal(6, script.Loop.Horizon, 0.05);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3000, false)]
    [InlineData(0, true)]
    public void Commands_UnderJitterAndLoss_AddUpAndNeverGoBackInTime(long leadMs, bool broadcast)
    {
        var link = new LinkSettings
        {
            Downlink = new() { Delay = new UniformDelay(0.1, 3), Loss = 0.1 },
            LeadMs = leadMs,
            Broadcast = broadcast,
        };
        var script = new Script(Ring, new LoopSettings { Link = link, Controller = Fixed });
        script.RunTo(100);
        script.Loop.AbandonCommands();
        List<CommandRecord> commands = script.Loop.Settled,
            applied = commands.FindAll(command => command.Fate == Fate.Applied);
        Assert.Equal(200 * 16, commands.DistinctBy(command => (command.Vehicle, command.IssuedMs)).Count());
        Assert.Equal(200 * 16, commands.Count);
        Assert.All(applied.GroupBy(command => command.Vehicle), own =>
            Assert.Equal(own.OrderBy(command => command.IssuedMs), own)
        );
        Assert.All(applied, command =>
            Assert.Equal(
                leadMs > 0 ? command.IssuedMs + leadMs : Clock.RoundUp(command.ArrivalMs.Value, 100),
                command.UsedMs
            )
        );
        Assert.Equal(leadMs == 0, commands.Exists(command => command.Fate == Fate.Stale));
        Assert.All(applied, command => Assert.Equal(2, command.Gap));
    }

    [Fact]
    public void Gap_AfterATotalOutage_RampsBackToTheVehiclesOwn()
    {
        var link = new LinkSettings { Downlink = new() { Outages = [new Outage(20, 1e9, -1e9, 1e9)] } };
        var script = new Script(Ring, new LoopSettings { Link = link, Controller = Fixed });
        script.RunTo(40);
        Assert.Equal(
            [
                (0, 1.6),
                (500, 1.7),
                (1000, 1.8),
                (1500, 1.9),
                (2000, 2),
                (23_000, 1.9),
                (23_500, 1.8),
                (24_000, 1.7),
                (24_500, 1.6),
                (25_000, 1.5),
            ],
            script.GapsOf("v0").Select(change => (change.TimeMs, Math.Round(change.Gap, 9)))
        );
    }

    [Fact]
    public void Gap_WhenTheVehicleLeavesAnOpenRoad_RampsBackAndTheVehicleIsForgotten()
    {
        var script = new Script(Road.OneLane(1000, isRing: false), new LoopSettings { Controller = Fixed });
        script.RunTo(40);
        Assert.Equal(
            [1.6, 1.7, 1.8, 1.9, 2, 1.9, 1.8, 1.7, 1.6, 1.5],
            script.GapsOf("v75").Select(change => Math.Round(change.Gap, 9))
        );
        Assert.Null(script.Loop.Fleet.Find("v75"));
    }

    [Fact]
    public void Gap_WithLevelsAndPartCompliance_SettlesOnTheNearestLevelForSomeDrivers()
    {
        var script = new Script(
            Ring,
            new LoopSettings { Controller = Fixed with { GapLevels = [1, 1.4, 1.9, 2.6] }, Compliance = 0.5 }
        );
        script.RunTo(20);
        double[] settled = [.. script.Changes.GroupBy(change => change.Vehicle).Select(own => own.Last().Gap)];
        Assert.All(settled, gap => Assert.Equal(1.9, gap));
        Assert.InRange(settled.Length, 4, 12);
    }

    [Fact]
    public void Law_InFreeFlow_KeepsStill()
    {
        var script = new Script(Road.OneLane(4000, isRing: true), new LoopSettings { Controller = Predictor });
        script.RunTo(60);
        Assert.Empty(script.Loop.Settled);
    }

    [Fact]
    public void Law_WithADelayThatBreaksAssumption1_IsRefused()
    {
        var script = new Script(
            Ring,
            new LoopSettings
            {
                Controller = Predictor with { Model = new() { IsLocal = false } },
                Link = new LinkSettings { Downlink = Delayed(100) },
            }
        );
        Assert.Contains("would fit", Assert.Throws<InputException>(() => script.RunTo(1)).Message);
    }

    [Fact]
    public void Snapshot_WhenFewReportWithNoise_StaysUnbiased()
    {
        var link = new LinkSettings
        {
            ReportingShare = 0.3,
            PositionNoise = 5,
            SpeedNoise = 1,
        };
        var seen = Enumerable
            .Range(1, 400)
            .Select(seed =>
            {
                var script = new Script(
                    Ring,
                    new LoopSettings
                    {
                        Controller = Predictor,
                        Seed = seed,
                        Estimator = new() { Filters = false },
                        Link = link,
                    }
                );
                script.RunTo(0.5);
                return script.Loop.Estimator.Fields[0];
            })
            .ToList();
        Assert.Equal(80, seen.Average(field => field.Grid.Integrate(field.Density)), 1.5);
        Assert.InRange(seen.Max(field => field.Grid.Integrate(field.Density)), 95, 130);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Step_OnceRunning_AllocatesNothing(bool isRing)
    {
        var loop = new ControlLoop(
            Road.OneLane(1000, isRing),
            new LoopSettings
            {
                Controller = Predictor,
                Link = new LinkSettings { Uplink = Delayed(1), Downlink = Delayed(3) },
            }
        );
        VehicleState[][] snapshots = [.. Enumerable.Range(0, 400).Select(step => Script.Vehicles(Ring, step / 2.0))];
        long before = 0;
        for (int step = 0; step < snapshots.Length; step++)
        {
            before = step == 200 ? GC.GetAllocatedBytesForCurrentThread() : before;
            loop.Sense(500L * step, snapshots[step]);
            loop.Act(500L * step);
            loop.Settled.Clear();
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.NotEmpty(loop.Changes);
    }

    [Theory]
    [InlineData(4.0, 5, 0)]
    [InlineData(4.875, 5, 2.5)]
    [InlineData(5.625, 5, 6)]
    [InlineData(6.5, 5, 7)]
    [InlineData(7.5, 2, 0)]
    public void FollowerStopper_InEachRegion_GivesThePublishedSpeed(
        double distance,
        double leaderSpeed,
        double expected
    ) => Assert.Equal(expected, new Laws.FollowerStopper().Command(distance, 5, leaderSpeed, 7), 1e-9);

    [Theory]
    [InlineData(3, 3)]
    [InlineData(18.5, 5.75)]
    [InlineData(50, 6)]
    public void PiSaturation_NearAndFar_FollowsTheLeaderOrItsOwnMean(double distance, double expected)
    {
        var law = new Laws.PiSaturation(0.5);
        law.Remember(4);
        law.Remember(6);
        Assert.Equal(expected, law.Command(distance, 6, 3, 0), 1e-9);
    }

    private static ChannelSettings Delayed(double delay) => new() { Delay = new ConstantDelay(delay) };

    private sealed class Script(Road road, LoopSettings settings)
    {
        private long timeMs;

        public ControlLoop Loop { get; } = new(road, settings);

        public List<(long TimeMs, string Vehicle, double Gap)> Changes { get; } = [];

        /// <summary>Eighty cars at about 5 m/s in a travelling wave. Every fifth is connected.</summary>
        public static VehicleState[] Vehicles(Road road, double time) =>
            [
                .. Enumerable
                    .Range(0, 80)
                    .Select(i => (Id: i, Phase: (Math.PI * i / 10) + (time / 5)))
                    .Select(car => new VehicleState(
                        $"v{car.Id}",
                        0,
                        5 + (car.Id * road.Length / 80) + (5 * time) + (4 * Math.Sin(car.Phase)),
                        5 + (0.8 * Math.Cos(car.Phase)),
                        5,
                        car.Id % 5 == 0,
                        1.5
                    ))
                    .Select(car => road.IsRing ? car with { Position = car.Position % road.Length } : car)
                    .Where(car => road.Contains(car.Position)),
            ];

        public IEnumerable<(long TimeMs, string Vehicle, double Gap)> GapsOf(string vehicle) =>
            Changes.Where(change => change.Vehicle == vehicle);

        public void RunTo(double end)
        {
            for (; timeMs < Clock.Milliseconds(end); timeMs += 100)
            {
                if (timeMs % 500 == 0)
                {
                    VehicleState[] vehicles = Vehicles(road, timeMs / 1000.0);
                    Loop.Sense(timeMs, vehicles);
                    Loop.Act(timeMs);
                }
                else
                {
                    Loop.Deliver(timeMs);
                }

                Changes.AddRange(Loop.Changes.Select(change => (timeMs, change.Vehicle, change.Command.Value!.Value)));
            }
        }
    }
}
