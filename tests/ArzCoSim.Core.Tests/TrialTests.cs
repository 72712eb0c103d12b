using ArzCoSim.Control;
using ArzCoSim.Identification;
using ArzCoSim.Laws;
using ArzCoSim.Model;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>A model's scores must not flatter it.</summary>
public class TrialTests
{
    private static readonly Grid Ring = Grid.Over(600, 10, isRing: true);
    private static readonly LinearModel Model = new(0.07, 5, 6, 1e6, 0.1);

    // A command of 1 s slows uniform traffic by c6 = 0.1 m/s for each second that it acts. The delay is 4 s.
    [Theory]
    [InlineData(1, false, 5)]
    [InlineData(1, true, 5 - (0.1 * 5.5))]
    [InlineData(0, false, 5 - (0.1 * 6))]
    public void Forecast_BeyondTheDelay_KnowsNoCommandIssuedAfterItBegan(
        int firstCommand,
        bool isProbe,
        double expected
    )
    {
        FieldHistory history = History(21, (_, _) => 5, frame => frame >= firstCommand ? 1 : 0);
        double[] forecast = new ForecastTrial([history], 10, 5) { KnowsLaterCommands = isProbe }.Forecast(Model);
        Assert.NotEmpty(forecast);
        Assert.All(forecast, speed => Assert.Equal(expected, speed, 1e-3));
    }

    // A sine that is forecast a phase a off, after moving on by a phase b, has a skill of 1 - (1 - cos a) / (1 - cos b).
    [Theory]
    [InlineData(6)]
    [InlineData(4)]
    [InlineData(11)]
    public void Skill_OnATravellingSine_IsWhatItsPhaseErrorSays(double waveSpeed)
    {
        const double Wavenumber = 2 * Math.PI / 600;
        FieldHistory history = History(100, (x, t) => 5 + Math.Sin(Wavenumber * (x + (6 * t))), _ => 0);
        Assert.Equal(
            1 - ((1 - Math.Cos(Wavenumber * (waveSpeed - 6) * 10)) / (1 - Math.Cos(Wavenumber * 6 * 10))),
            new ForecastTrial([history], 10, 5).Skill(Model with { WaveSpeed = waveSpeed }).Value,
            0.005
        );
    }

    [Fact]
    public void Replay_ThatBreaksDown_CountsAsTheWorstFromThenOn()
    {
        // Of two replays that are exact while they last, the second breaks down after 5 s.
        FieldHistory history = History(150, (_, _) => 4, _ => 0);
        ReplayScore score = ReplayScore.Of([history], [2, 10], (_, first) =>
            history.Frames.Skip(first).Take(first == 0 ? 100 : 10).Select(frame => frame.Speed)
        );
        Assert.Equal(2, score.Started);
        Assert.Equal([0, 1], score.BrokenBy);
        Assert.Equal(0, score.RmsErrors[0]);
        Assert.Equal(Math.Sqrt(4 * 4 / 2.0), score.RmsErrors[1].Value, 1e-9);
    }

    private static FieldHistory History(int frames, Func<double, double, double> speed, Func<int, double> command)
    {
        var history = new FieldHistory(Ring, new ControllerSettings { Law = Predictor.Law }, lag: 8);
        history.Frames.AddRange(
            Enumerable
                .Range(0, frames)
                .Select(frame => new Frame(
                    Ring.Sample(_ => 0.07),
                    Ring.Sample(x => speed(x, frame * history.Period)),
                    Ring.Sample(_ => command(frame))
                ))
        );
        return history;
    }
}
