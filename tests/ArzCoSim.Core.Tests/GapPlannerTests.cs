using ArzCoSim.Control;
using ArzCoSim.Laws;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Planning;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>The planner on scripted vehicles, whose motion does not depend on the commands.</summary>
public class GapPlannerTests
{
    private static readonly Road Ring = Road.OneLane(1000, isRing: true);
    private static readonly FleetResponse Fleet = new(0.12, 0.25, 4, IsFitted: true);

    [Theory]
    [InlineData(15, 28, 1, 5, false)]
    [InlineData(70, 5, 0, 5, false)]
    [InlineData(70, 5, 2, 0, false)]
    [InlineData(70, 5, 2, 5, true)]
    public void Commands_GoOutOnlyWhereWavesTravelThroughDenseTraffic(
        int cars,
        double speed,
        double depth,
        double waveSpeed,
        bool acts
    )
    {
        ControlLoop loop = NewLoop(startMs: 600_000);
        for (long timeMs = 0; timeMs < 660_000; timeMs += 500)
        {
            loop.Sense(timeMs, Traffic(timeMs, cars, speed, depth, waveSpeed));
            loop.Act(timeMs);
        }

        Assert.Equal(acts, loop.Settled.Count > 0);
    }

    [Theory]
    [InlineData]
    [InlineData(1.0, 1.5, 2.2)]
    public void Step_OnceEveryCarIsKnown_AllocatesNothing(params double[] levels)
    {
        ControlLoop loop = NewLoop(levels: levels);
        long allocated = 0;
        for (long timeMs = 0; timeMs < 120_000; timeMs += 500)
        {
            loop.Sense(timeMs, Traffic(timeMs, 70, 5, 2, 5));
            loop.Act(timeMs);
            long before = GC.GetAllocatedBytesForCurrentThread();
            loop.Controller.ShowCars();
            loop.Controller.Decide(timeMs, 4);
            allocated += timeMs > 60_000 ? GC.GetAllocatedBytesForCurrentThread() - before : 0;
        }

        Assert.All(loop.Controller.View.Cars.Output.ToArray(), gap => Assert.NotNull(gap));
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Learner_FromACarsReports_FindsItsGainsAndNotTheFleets()
    {
        var truth = new CarModel(0.07, 0.4, 3);
        var learner = new CarLearner(Fleet, PlannerTuning.Default);
        var car = new CarState(25.5, 15, 1.5);
        static double Leader(double time) => 15 + (4 * Math.Sin(time / 6)) + Math.Sin(time / 2.3);
        for (int step = 0; step < 3000; step++)
        {
            if (step % 5 == 0)
            {
                learner.Add(
                    step / 10.0,
                    new CarView
                    {
                        Speed = car.Speed,
                        Spacing = car.Spacing,
                        Gap = car.Gap,
                        LeaderSpeed = Leader(step / 10.0),
                    }
                );
            }

            car = truth.Drive(car, 1.5 + (0.4 * Math.Sin(step / 5 / 17.0)), Leader((step + 0.5) / 10), 0.1);
        }

        Assert.Equal(truth.SpacingGain, learner.Model.SpacingGain, 0.005);
        Assert.Equal(truth.SpeedGain, learner.Model.SpeedGain, 0.02);
        Assert.Equal(truth.Standstill, learner.Model.Standstill, 0.4);
    }

    private static ControlLoop NewLoop(long startMs = 0, double[] levels = null) =>
        new(
            Ring,
            new LoopSettings
            {
                Controller = new ControllerSettings
                {
                    Law = GapPlanner.Law,
                    StartMs = startMs,
                    GapLevels = levels ?? [],
                    Model = new() { Fleet = Fleet },
                },
                Link = new LinkSettings { Downlink = new() { Delay = new ConstantDelay(4) } },
            }
        );

    // Three waves of a depth (m/s) round the ring, which run upstream at a speed (m/s). Every fifth car is connected.
    private static VehicleState[] Traffic(long timeMs, int cars, double speed, double depth, double waveSpeed)
    {
        double time = timeMs / 1000.0,
            number = 6 * Math.PI / Ring.Length,
            frequency = number * (speed + waveSpeed);
        return
        [
            .. from i in Enumerable.Range(0, cars)
            let home = i * Ring.Length / cars
            let phase = (number * home) + (frequency * time)
            let position = 100 + home + (speed * time) + (depth / frequency * Math.Sin(phase))
            select new VehicleState(
                $"v{i}",
                0,
                position % Ring.Length,
                speed + (depth * Math.Cos(phase)),
                5,
                i % 5 == 0,
                1.5
            ),
        ];
    }
}
