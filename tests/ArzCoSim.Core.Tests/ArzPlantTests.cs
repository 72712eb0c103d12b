using ArzCoSim.Control;
using ArzCoSim.Model;
using ArzCoSim.Pde;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

public class ArzPlantTests
{
    private static readonly MixedTraffic Traffic = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Step_ManufacturedSolution_ConvergesAtFirstOrder(bool isRing)
    {
        double[] errors = [.. ((double[])[2, 1, 0.5]).Select(cell => ManufacturedError(Grid.Over(400, cell, isRing)))];
        Assert.InRange(Math.Log2(errors[0] / errors[1]), 0.85, 1.15);
        Assert.InRange(Math.Log2(errors[1] / errors[2]), 0.9, 1.1);
    }

    [Fact]
    public void Advance_UnderThePredictor_BalancesVehicles()
    {
        var loop = new PdeLoop(
            new PdeSettings(),
            new ControllerSettings
            {
                Law = Laws.Predictor.Law,
                Model = new ModelSettings { Fixed = Traffic.Linearise() },
            }
        );
        double first = loop.Plant.Vehicles;
        Run(loop, 120_000);
        Assert.InRange(loop.Plant.Departed, 30, 50);
        Assert.Equal(first + (120 * Traffic.Inflow) - loop.Plant.Departed, loop.Plant.Vehicles, 1e-9);
    }

    [Fact]
    public void Step_BeyondTheCflCondition_SaysWhereAndWhatIsAllowed()
    {
        var loop = new PdeLoop(
            new PdeSettings { StepMs = 2000 },
            new ControllerSettings { Law = Laws.Predictor.Law, PeriodMs = 2000 }
        );
        Assert.Matches(
            @"CFL condition at 0\.0 s, x = \d+ m, where 1\.\d+ s",
            Assert.Throws<RunFailedException>(loop.Advance).Message
        );
    }

    [Fact]
    public void Advance_OpenLoopForLong_EndsAtTheFeasibleSetsEdgeWithoutNaN()
    {
        var loop = new PdeLoop(
            new PdeSettings { Amplitude = 0.04 },
            new ControllerSettings { Law = Laws.Baselines.None }
        );
        Assert.Matches(
            @"left its feasible set at \d+\.\d s, x = \d+ m",
            Assert.Throws<RunFailedException>(() => Run(loop, 20_000_000)).Message
        );
        Assert.All(loop.Plant.Field.Speed.Concat(loop.Plant.Field.Density), value =>
            Assert.True(double.IsFinite(value))
        );
    }

    private static void Run(PdeLoop loop, long untilMs)
    {
        while (loop.TimeMs < untilMs)
        {
            loop.Control.Act(loop.TimeMs);
            loop.Advance();
        }
    }

    // The density is a cell-count function's x-derivative and the flow its t-derivative, so mass needs no source.
    // What the speed equation lacks is added after each step.
    private static double ManufacturedError(Grid grid)
    {
        const double End = 20,
            Gap = 1.3,
            Wave = 2 * Math.PI / 400,
            Rate = 0.08;
        double Density(double x, double t) => 0.1 + (0.01 * Math.Cos((Wave * x) + (Rate * t)));
        double Flow(double x, double t) => 0.33 - (0.01 * Rate / Wave * Math.Cos((Wave * x) + (Rate * t)));
        double Speed(double x, double t) => Flow(x, t) / Density(x, t);
        double Source(double x, double t)
        {
            const double H = 1e-4;
            double rate = (Speed(x, t + H) - Speed(x, t - H)) / (2 * H),
                slope = (Speed(x + H, t) - Speed(x - H, t)) / (2 * H);
            double transport =
                !grid.IsRing && x > grid.Length - 1e-9
                    ? 0
                    : (Speed(x, t) - (1 / (Density(x, t) * Traffic.MixedGap(Gap)))) * slope;
            return rate
                + transport
                - (((((1 / Density(x, t)) - 5) / Traffic.MixedGap(Gap)) - Speed(x, t)) / Traffic.Relaxation);
        }

        var plant = new ArzPlant(grid, Traffic);
        grid.Sample(x => Density(x, 0)).CopyTo(plant.Field.Density, 0);
        grid.Sample(x => Speed(x, 0)).CopyTo(plant.Field.Speed, 0);
        double step = grid.Spacing / 10;
        for (int n = 0; n < Math.Round(End / step); n++)
        {
            plant.Step(n * step, step, grid.Sample(_ => Gap), new Boundary(Flow(0, n * step)));
            for (int i = 0; i < grid.Count; i++)
            {
                plant.Field.Speed[i] += step * Source(grid.PositionOf(i), n * step);
            }
        }

        return Enumerable
            .Range(0, grid.Count)
            .Average(i =>
                Math.Abs((plant.Field.Speed[i] / Speed(grid.PositionOf(i), End)) - 1)
                + Math.Abs((plant.Field.Density[i] / Density(grid.PositionOf(i), End)) - 1)
            );
    }
}
