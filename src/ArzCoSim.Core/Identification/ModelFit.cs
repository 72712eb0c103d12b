using ArzCoSim.Metrics;
using ArzCoSim.Model;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>The linear model that best forecasts the speed of some traffic, by least squares.</summary>
/// <param name="Model">The constants; NaN where the data cannot tell one.</param>
/// <param name="Uncertainty">The standard error of each, in the same fields; NaN where the data do not determine it.</param>
/// <param name="Skill">Of its forecast.</param>
/// <param name="Doubts">What a user of the model should know, as sentences.</param>
internal sealed record ModelFit(LinearModel Model, LinearModel Uncertainty, double Skill, IReadOnlyList<string> Doubts)
{
    /// <summary>A forecast with less skill is hardly better than none.</summary>
    public const double LeastSkill = 0.2;

    // s: long enough to show each effect of a probe, and short enough to stay near linear.
    private const double ProbeHorizon = 4;

    private const int FewestSamples = 200;
    private const double LeastCongested = 0.5;

    /// <summary>The forecast's horizon, s.</summary>
    public double Horizon { get; init; } = ProbeHorizon;

    /// <summary>The traffic on which the skill was measured.</summary>
    public string ScoredOn { get; init; } = "the probing runs";

    /// <summary>Fits tapes whose commands were a probe.</summary>
    public static ModelFit Of(IReadOnlyList<FieldHistory> tapes)
    {
        List<(double Density, double Speed)> congested = CongestedStates(tapes);
        double share = congested.Count / Math.Max(1.0, tapes.Sum(history => history.Controlled().Count()));
        (double density, double speed) = OperatingPointOf(congested);
        var trial = new ForecastTrial(tapes, ProbeHorizon, speed) { KnowsLaterCommands = true };
        if (!IsEnough(share, trial.Outcomes.Length))
        {
            throw new RunFailedException(
                $"the traffic is not congested enough to fit a model: {100 * share:0}% of the probed road and time was above the critical density, "
                    + $"which gave {trial.Outcomes.Length} samples. Choose a stretch and a time with a queue."
            );
        }

        LinearModel ModelOf(double[] constants) => new(density, speed, constants[0], constants[1], constants[2]);
        ConstantFit fit = ConstantFit.Of(
            [Unknown.WaveSpeed, Unknown.Relaxation, Unknown.Authority],
            constants => trial.Forecast(ModelOf(constants)),
            trial.Outcomes
        );
        var blocks = congested.Chunk((congested.Count / ConstantFit.Blocks) + 1).Select(OperatingPointOf).ToList();
        LinearModel uncertainty = ModelOf(fit.Errors) with
        {
            Density = blocks.Select(block => block.Density).StandardDeviation() / Math.Sqrt(blocks.Count),
            Speed = blocks.Select(block => block.Speed).StandardDeviation() / Math.Sqrt(blocks.Count),
        };
        double skill = trial.Skill(ModelOf(fit.Values)) ?? 0;
        return new ModelFit(
            ModelOf(fit.Values),
            uncertainty,
            skill,
            [.. DoubtsOf(share, skill, ProbeHorizon), .. fit.Doubts]
        );
    }

    public static bool IsEnough(double congestedShare, int samples) =>
        congestedShare >= LeastCongested / 5 && samples >= FewestSamples;

    public static IEnumerable<string> DoubtsOf(double congestedShare, double skill, double horizon)
    {
        if (congestedShare < LeastCongested)
        {
            yield return $"The traffic was partly not congested: the fit rests on {100 * congestedShare:0}% of the road and time.";
        }

        if (skill < LeastSkill)
        {
            yield return $"The fit is poor: its {horizon} s forecast has a skill of only {skill:0.00} against 'nothing changes'.";
        }
    }

    public static List<(double Density, double Speed)> CongestedStates(IEnumerable<FieldHistory> tapes) =>
        [
            .. tapes.SelectMany(history =>
                history
                    .Controlled()
                    .Where(at => history.IsCongested(at.Frame, at.Node))
                    .Select(at => (history.Frames[at.Frame].Density[at.Node], history.Frames[at.Frame].Speed[at.Node]))
            ),
        ];

    public static (double Density, double Speed) OperatingPointOf(
        IReadOnlyCollection<(double Density, double Speed)> samples
    )
    {
        Moments density = default,
            speed = default;
        foreach ((double rho, double v) in samples)
        {
            density.Add(rho);
            speed.Add(v, rho);
        }

        return (density.Mean ?? 0, Math.Max(speed.Mean ?? 0, 0.1));
    }
}
