using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Laws;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>The controller about a local operating point, fed fields that are given as formulas.</summary>
public class LocalLawTests
{
    private static readonly ControllerSettings Settings = new() { Law = Predictor.Law };

    [Theory]
    [InlineData(2.2)]
    [InlineData(4)]
    [InlineData(7.7)]
    public void WaveSpeed_OfATravellingWave_IsMeasuredAndActedOn(double waveSpeed)
    {
        LaneController lane = Drive(Settings, 200, (x, t) => 8 + Wave(x + (waveSpeed * t))).Lanes[0];
        Assert.Equal(waveSpeed, lane.View.Point.Model.WaveSpeed, 0.05 * waveSpeed);
        Assert.Equal(1, At(lane, lane.Profile.Engagement, 3000), 1e-9);
    }

    [Fact]
    public void Law_TowardTheOutlet_LetsGo()
    {
        LaneController lane = Drive(Settings, 100, (x, t) => 8 + Wave(x + (4 * t))).Lanes[0];
        Assert.Equal(
            [1, 0.5, 0],
            ((double[])[5880, 5920, 5960]).Select(x => Math.Round(At(lane, lane.Profile.Engagement, x), 6))
        );
    }

    [Fact]
    public void OperatingPoint_WhereTheTrafficDiffersAlongTheRoad_FollowsEachPart()
    {
        LaneController lane = Drive(Settings, 200, (x, t) =>
            x < 3000 ? 12 + Wave(x + (3 * t)) : 6 + Wave(x + (6 * t))
        ).Lanes[0];
        LocalModel local = ((LocalPoint)lane.View.Point).Local;
        Assert.Equal(12, At(lane, local.Speed, 1200), 0.4);
        Assert.Equal(6, At(lane, local.Speed, 4800), 0.4);
        Assert.Equal(3, At(lane, local.WaveSpeed, 1200), 0.5);
        Assert.Equal(6, At(lane, local.WaveSpeed, 4800), 0.5);
        Assert.Equal(1.0 / 19, At(lane, local.Density, 1200), 0.002);
    }

    [Fact]
    public void Forecast_OfATravellingWave_RemovesMostOfAStandingForecastsMiss()
    {
        static double Speed(double x, double t) => 8 + Wave(x + (4 * t));
        LaneView lane = Drive(Settings with { StartMs = long.MaxValue }, 200, Speed).Lanes[0].View;
        double Miss(double[] forecast) =>
            Enumerable.Range(200, 800).Sum(i => Math.Pow(forecast[i] - Speed(i * lane.Spacing, 210), 2));
        Assert.InRange(Miss(lane.Predict(10, null).Speed) / Miss(lane.Field.Speed), 0, 0.1);
    }

    [Theory]
    [InlineData("a standing queue")]
    [InlineData("a queue whose noise rides with the cars")]
    [InlineData("a queue that flickers")]
    [InlineData("smooth dense flow")]
    [InlineData("thin traffic with waves")]
    public void Law_WithNothingToGain_LeavesEveryVehicleAlone(string traffic)
    {
        var random = new Random(1);
        Func<double, double, double> speed = traffic switch
        {
            "a standing queue" => (x, _) => 14 + (11 * Math.Tanh((Math.Abs(x - 3000) - 1000) / 50)),
            "a queue whose noise rides with the cars" => (x, t) => 4 + (0.3 * Wave(x - (4 * t))),
            "a queue that flickers" => (_, _) => 4 + random.NextDouble(),
            "smooth dense flow" => (x, t) => 24 + (0.05 * Wave(x - (10 * t))),
            _ => (x, t) => 55 + Wave(x + (4 * t)),
        };
        double[] engagement = Drive(Settings, 400, speed).Lanes[0].Profile.Engagement;
        Assert.InRange(engagement.Average(), 0, 0.02);
    }

    [Theory]
    [InlineData(60, 0)]
    [InlineData(280, 1)]
    [InlineData(330, 1)]
    [InlineData(500, 0)]
    public void Law_InDenseFlowThatRipples_ActsOnceItHasLastedAndUntilItHasLongBeenAQueue(double time, double expected)
    {
        LaneController lane = Drive(Settings, time, (x, t) => (t < 310 ? 22 : 9) + (0.5 * Wave(x - (10 * t)))).Lanes[0];
        Assert.Equal(expected, At(lane, lane.Profile.Engagement, 3000), 1e-9);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.2, 0)]
    public void Law_OnWavesInAShortLane_ActsOnlyIfThatIsTheRoad(double shareOfStretch, double expected)
    {
        var field = new LaneField(Grid.Over(600, 5, isRing: false)) { ShareOfStretch = shareOfStretch };
        LaneController lane = Drive(Settings, 100, (x, t) => 8 + Wave(x + (4 * t)), field).Lanes[0];
        Assert.Equal(expected, At(lane, lane.Profile.Engagement, 300), 1e-9);
    }

    [Fact]
    public void Anticipation_AboutASlowSpot_OpensTheGapBeforeItAndClosesItAfter()
    {
        var alone = new Dictionary<LawKey, double?> { [Predictor.Gain] = 0, [Predictor.Cancellation] = 0 };
        LaneController lane = Drive(Settings with { LawValues = alone }, 0, (x, _) =>
            10 - (4 * Math.Exp(-Math.Pow((x - 3000) / 60, 2)))
        ).Lanes[0];
        Assert.InRange(At(lane, lane.View.Output, 2880), 0.05, 1);
        Assert.InRange(At(lane, lane.View.Output, 3120), -1, -0.05);
    }

    [Fact]
    public void Recovery_ThroughAJamAndAfter_BorrowsUpToItsLimitAndGivesAllBack()
    {
        static double Speed(double x, double t) => 8 + ((t < 300 ? 2.5 : 0.2) * Wave(x + (5 * t)));
        IReadOnlyList<double> loan = Drive(Settings with { Recovery = 0.9 }, 700, Speed).Recovery.Decisions;
        Assert.Equal(0.9, loan.Max());
        Assert.Equal(0.9, loan[25]);
        Assert.Equal(0, loan[^1]);
        Assert.Empty(Drive(Settings, 100, Speed).Recovery.Decisions);
    }

    private static double Wave(double x) => (2 * Math.Sin(2 * Math.PI * x / 500)) + Math.Sin(2 * Math.PI * x / 230);

    private static double At(LaneController lane, double[] field, double x) => lane.Profile.Grid.Interpolate(field, x);

    // Six kilometres of traffic that keeps 7 m and a second, up to a time (s).
    private static FieldController Drive(
        ControllerSettings settings,
        double until,
        Func<double, double, double> speed,
        LaneField field = null
    )
    {
        field ??= new LaneField(Grid.Over(6000, 5, isRing: false));
        var controller = new FieldController([field], 6000, settings, 4);
        for (long timeMs = 0; timeMs <= 1000 * until; timeMs += settings.PeriodMs)
        {
            for (int i = 0; i < field.Grid.Count; i++)
            {
                field.Speed[i] = speed(field.Grid.PositionOf(i), timeMs / 1000.0);
                field.Density[i] = 1 / (7 + field.Speed[i]);
            }

            controller.Observe(0.15);
            if (controller.Decides(timeMs))
            {
                controller.Decide(timeMs, 4);
            }
        }

        return controller;
    }
}
