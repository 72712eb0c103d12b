using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Laws;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>Speeds through the link, on a ring of cars that drive at 10 m/s unless they are held to less.</summary>
public class SpeedLinkTests
{
    private static readonly Law SevenEverywhere = new("seven", CommandKind.Speed)
    {
        Create = road => new Constant(road, 7),
    };

    [Theory]
    [InlineData(false, 2000)]
    [InlineData(true, 2000)]
    [InlineData(false, 1300)]
    public void Speed_ArrivesOneDelayLate_EasesIn_AndEasesOffAfterTheTimeOut(bool broadcast, long delayMs)
    {
        var downlink = new ChannelSettings
        {
            Delay = new ConstantDelay(delayMs / 1000.0),
            Outages = [new Outage(20, 1e9, -1e9, 1e9)],
        };
        var ring = new Ring(SevenEverywhere, new LinkSettings { Downlink = downlink, Broadcast = broadcast });
        ring.RunTo(50);
        Assert.Equal(
            [
                (delayMs, 9.5),
                (delayMs + 500, 9),
                (delayMs + 1000, 8.5),
                (delayMs + 1500, 8),
                (delayMs + 2000, 7.5),
                (delayMs + 2500, 7),
            ],
            ring.Caps.Take(6)
        );

        // The last command left at 19.5 s, and holds for 3 s.
        var easingOff = ring.Caps.Skip(6).SkipWhile(cap => cap.Speed == 7).ToList();
        Assert.InRange(easingOff[0].TimeMs - (19_500 + delayMs), 3001, 3500);
        Assert.Equal(
            [.. Enumerable.Range(1, 19).Select(step => (double?)(7 + (0.25 * step))), null],
            easingOff.Select(cap => cap.Speed)
        );
        Assert.All(ring.Loop.Settled.Where(command => command.Fate == Fate.Applied), command =>
            Assert.Equal((null, 7), (command.Gap, command.Command.ValueOf(CommandKind.Speed)))
        );
        Assert.All(ring.Loop.Fleet.Controlled, vehicle => Assert.Equal(1.5, vehicle.Gap));
    }

    [Fact]
    public void Planner_WithEveryCommandLost_SetsNoSpeed()
    {
        var ring = new Ring(SpeedPlanner.Law, new LinkSettings { Downlink = new() { Loss = 1 } });
        ring.RunTo(30);
        Assert.Empty(ring.Caps);
        Assert.NotEmpty(ring.Loop.Settled);
    }

    [Fact]
    public void Planner_BeforeASlowStretch_SendsTheGaussianMeanAhead()
    {
        VehicleState[] cars =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(i => new VehicleState($"v{i}", 0, 10 + (25 * i), i < 100 ? 15 : 5, 5, i % 20 == 0, 1.5)),
        ];
        var loop = new ControlLoop(
            Road.OneLane(5000, isRing: false),
            new LoopSettings { Controller = new() { Law = SpeedPlanner.Law with { IsFaded = false } } }
        );
        loop.Sense(0, cars);
        loop.Act(0);
        Assert.Equal(10, loop.Settled.Count);
        Assert.All(loop.Settled.SkipLast(1), command =>
        {
            double centre = cars.Single(car => car.Id == command.Vehicle).Position + 500;
            double Weight(VehicleState car) => Math.Exp(-0.5 * Math.Pow((car.Position - centre) / 500, 2));
            Assert.Equal(
                (cars.Sum(car => Weight(car) * car.Speed) / cars.Sum(Weight)) + 0.5,
                command.Command.Value.Value,
                0.05
            );
        });
    }

    [Theory]
    [InlineData(20, 8)]
    [InlineData(50, 9.8)]
    public void Planner_OnBoard_ClosesAHeadwayAboveTwoSeconds(double distance, double expected) =>
        Assert.Equal(expected, SpeedPlanner.Law.AdaptSpeed(8, 10, new Radar(distance, 10)), 1e-9);

    // At 10 m/s behind 10 m/s the boundaries are 8.5, 17.25 and 24 m. Half of the way to the command is gone in a period.
    [Theory]
    [InlineData(8, 8.5)]
    [InlineData(16.375, 9.5)]
    [InlineData(20.625, 10.25)]
    [InlineData(24, 10.5)]
    [InlineData(44, 10.7)]
    [InlineData(double.PositiveInfinity, 10.75)]
    public void FollowerStopper_WithHeadways_InEachRegion_GivesThePublishedSpeed(double distance, double expected) =>
        Assert.Equal(expected, new FollowerStopper.WithHeadways(0.5).Command(distance, 10, 10, 11), 1e-9);

    private sealed class Constant(RoadView road, double speed) : IRoadLaw
    {
        public void Compute() => Array.Fill(road.Lanes[0].Output, speed);
    }

    private sealed class Ring(Law law, LinkSettings link)
    {
        private double speed = 10;

        public ControlLoop Loop { get; } =
            new(
                Road.OneLane(1000, isRing: true),
                new LoopSettings
                {
                    Controller = new() { Law = law with { IsFaded = false } },
                    Link = link,
                }
            );

        public List<(long TimeMs, double? Speed)> Caps { get; } = [];

        public void RunTo(double end)
        {
            for (long timeMs = 0; timeMs < Clock.Milliseconds(end); timeMs += 100)
            {
                if (timeMs % 500 == 0)
                {
                    VehicleState[] cars =
                    [
                        .. Enumerable
                            .Range(0, 50)
                            .Select(i => new VehicleState($"v{i}", 0, 20 * i, speed, 5, i == 0, 1.5)),
                    ];
                    Loop.Sense(timeMs, cars);
                    Loop.Act(timeMs);
                }
                else
                {
                    Loop.Deliver(timeMs);
                }

                foreach ((_, Command change) in Loop.Changes)
                {
                    Caps.Add((timeMs, change.Value));
                    speed = Math.Min(change.Value ?? 10, 10);
                }
            }
        }
    }
}
