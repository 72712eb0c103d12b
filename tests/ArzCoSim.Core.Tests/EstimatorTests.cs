using ArzCoSim.Estimation;
using ArzCoSim.Roads;
using CsCheck;

namespace ArzCoSim.Core.Tests;

public class EstimatorTests
{
    [Fact]
    public void Estimate_AnyVehicles_ConservesThemAndKeepsSpeedInTheirRange() =>
        Gen.Select(
                Gen.Double[20, 3000],
                Gen.Bool,
                Gen.Double[0.5, 50],
                Gen.Double[1, 200],
                Gen.Select(Gen.Double[0, 1], Gen.Double[0, 50]).Array[0, 60]
            )
            .Holds(input =>
            {
                (double length, bool isRing, double cell, double bandwidth, (double At, double Speed)[] cars) = input;
                LaneField field = Estimate(
                    Road.OneLane(length, isRing),
                    new EstimatorSettings(cell, bandwidth),
                    cars.Select(car => (0, car.At * length, car.Speed))
                )[0];
                Assert.Equal(cars.Length, field.Grid.Integrate(field.Density), 1e-9);
                Assert.All(field.Speed, speed =>
                    Assert.InRange(speed, 0, cars.Select(car => car.Speed).DefaultIfEmpty().Max() + 1e-9)
                );
            });

    [Theory]
    [InlineData(0)]
    [InlineData(80)]
    public void Estimate_UniformTraffic_IsUnbiasedUpToTheEnds(double margin)
    {
        const double Spacing = 12.5;
        const int Phases = 25;
        var road = new Road(500, false, [new LaneExtent(-margin, 500 + margin)]);
        LaneField[] fields =
        [
            .. Enumerable
                .Range(0, Phases)
                .Select(phase =>
                    Estimate(
                        road,
                        new EstimatorSettings(),
                        Enumerable
                            .Range(-10, 60)
                            .Select(i => (Lane: 0, Position: Spacing * (i + ((phase + 0.5) / Phases)), Speed: 4.0))
                            .Where(car => car.Position >= -margin && car.Position <= 500 + margin)
                    )[0]
                ),
        ];
        Assert.All(Enumerable.Range(0, 101), node =>
            Assert.Equal(1 / Spacing, fields.Average(field => field.Density[node]), 1e-4)
        );
        Assert.All(fields.SelectMany(field => field.Speed), speed => Assert.Equal(4, speed, 1e-6));

        // With vehicles from beyond the ends, not even one instant shows an edge.
        Assert.Equal(
            margin > 0,
            fields.SelectMany(field => field.Density).All(density => Math.Abs((density * Spacing) - 1) < 0.01)
        );
    }

    [Fact]
    public void Estimate_Pooled_IsTheMeanOfTheLanesThatAreThere()
    {
        var road = new Road(1000, false, [new LaneExtent(0, 1000), new LaneExtent(600, 1000)]);
        var cars = Enumerable
            .Range(0, 100)
            .Select(i => (0, 5 + (10.0 * i), 2.0))
            .Concat(Enumerable.Range(0, 20).Select(i => (1, 610 + (20.0 * i), 8.0)));
        LaneField pooled = Assert.Single(Estimate(road, new EstimatorSettings(PoolLanes: true), cars));
        Assert.Equal((0.1, 2.0), (Math.Round(pooled.Density[40], 3), Math.Round(pooled.Speed[40], 2)));
        Assert.Equal((0.075, 4.0), (Math.Round(pooled.Density[160], 3), Math.Round(pooled.Speed[160], 2)));
    }

    private static LaneField[] Estimate(
        Road road,
        EstimatorSettings settings,
        IEnumerable<(int Lane, double Position, double Speed)> cars
    )
    {
        var estimator = new RoadEstimator(road, settings);
        estimator.Estimate([
            .. cars.Select(car => new VehicleState("", car.Lane, car.Position, car.Speed, 5, false, 1)),
        ]);
        return estimator.Fields;
    }
}
