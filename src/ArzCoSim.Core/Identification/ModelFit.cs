using ArzCoSim.Metrics;
using ArzCoSim.Model;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>The linear model that best forecasts the speed on some tapes, by least squares.</summary>
/// <param name="Model">The constants.</param>
/// <param name="Uncertainty">The standard error of each, in the same fields; NaN where the data do not determine it.</param>
/// <param name="Skill">Of its forecast on the same tapes.</param>
/// <param name="Doubts">What a user of the model should know, as sentences.</param>
internal sealed record ModelFit(LinearModel Model, LinearModel Uncertainty, double Skill, IReadOnlyList<string> Doubts)
{
    /// <summary>The forecast's horizon, s: long enough to show each effect, and short enough to stay near linear.</summary>
    public const double Horizon = 4;

    private const int Blocks = 10,
        FewestSamples = 200;
    private const double LeastSkill = 0.2,
        MostUncertain = 0.25,
        LeastCongested = 0.5;

    private static readonly string[] Names = ["wave speed", "relaxation time", "authority"],
        Units = ["m/s", "s", "m/s^3"];
    private static readonly double[] Lowest = [0.5, 0.5, 1e-3],
        Highest = [ForecastTrial.FastestWave, 500, 10],
        Guess = [5, 10, 0.1];

    public static ModelFit Of(IReadOnlyList<FieldTape> tapes)
    {
        List<(double Density, double Speed)> congested =
        [
            .. tapes.SelectMany(tape =>
                tape.Controlled()
                    .Where(at => tape.IsCongested(at.Frame, at.Node))
                    .Select(at => (tape.Frames[at.Frame].Density[at.Node], tape.Frames[at.Frame].Speed[at.Node]))
            ),
        ];
        double share = congested.Count / Math.Max(1.0, tapes.Sum(tape => tape.Controlled().Count()));
        (double density, double speed) = OperatingPointOf(congested);
        var trial = new ForecastTrial(tapes, Horizon, speed);
        if (share < LeastCongested / 5 || trial.Outcomes.Length < FewestSamples)
        {
            throw new RunFailedException(
                $"the traffic is not congested enough to fit a model: {100 * share:0}% of the probed road and time was above the critical density, "
                    + $"which gave {trial.Outcomes.Length} samples. Choose a stretch and a time with a queue."
            );
        }

        // The logarithms keep the constants positive and alike in scale.
        LinearModel ModelAt(Vector<double> logs) =>
            new(density, speed, Bounded(logs, 0), Bounded(logs, 1), Bounded(logs, 2));
        Vector<double> Forecast(Vector<double> logs) => Vector<double>.Build.Dense(trial.Forecast(ModelAt(logs)));
        Vector<double> outcomes = Vector<double>.Build.Dense(trial.Outcomes);
        Vector<double> best = new LevenbergMarquardtMinimizer(
            stepTolerance: 1e-5,
            functionTolerance: 1e-12,
            maximumIterations: 40
        )
            .FindMinimum(
                ObjectiveFunction.NonlinearModel(
                    (logs, _) => Forecast(logs),
                    (logs, _) => Jacobian(Forecast, logs),
                    outcomes,
                    outcomes
                ),
                Vector<double>.Build.Dense(Guess).PointwiseLog()
            )
            .MinimizingPoint;

        LinearModel model = ModelAt(best);
        double[] relative =
        [
            .. RelativeErrors(Jacobian(Forecast, best), outcomes - Forecast(best))
                .Select((error, i) => IsAtBound(best, i) ? double.NaN : error),
        ];
        var blocks = congested.Chunk((congested.Count / Blocks) + 1).Select(OperatingPointOf).ToList();
        var uncertainty = new LinearModel(
            blocks.Select(block => block.Density).StandardDeviation() / Math.Sqrt(blocks.Count),
            blocks.Select(block => block.Speed).StandardDeviation() / Math.Sqrt(blocks.Count),
            model.WaveSpeed * relative[0],
            model.Relaxation * relative[1],
            model.Authority * relative[2]
        );
        double skill = trial.Skill(model) ?? 0;
        return new ModelFit(model, uncertainty, skill, [.. FindDoubts(best, relative, skill, share)]);
    }

    private static double Bounded(Vector<double> logs, int i) => Math.Clamp(Math.Exp(logs[i]), Lowest[i], Highest[i]);

    private static bool IsAtBound(Vector<double> logs, int i) =>
        Bounded(logs, i) < 1.01 * Lowest[i] || Bounded(logs, i) > 0.99 * Highest[i];

    private static (double Density, double Speed) OperatingPointOf(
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

    private static Matrix<double> Jacobian(Func<Vector<double>, Vector<double>> forecast, Vector<double> logs)
    {
        const double Step = 1e-3;
        Vector<double> centre = forecast(logs);
        return Matrix<double>.Build.DenseOfColumnVectors(
            Enumerable
                .Range(0, logs.Count)
                .Select(i => (forecast(logs.MapIndexed((j, log) => j == i ? log + Step : log)) - centre) / Step)
        );
    }

    // Neighbouring errors are alike, so the sandwich estimator is taken over long blocks of time and not over samples.
    private static double[] RelativeErrors(Matrix<double> jacobian, Vector<double> residuals)
    {
        Matrix<double> normal = jacobian.TransposeThisAndMultiply(jacobian);
        Matrix<double> bread = (normal + (1e-9 * Matrix<double>.Build.DenseIdentity(normal.RowCount))).Inverse();
        int size = residuals.Count / Blocks;
        Matrix<double> scores = Matrix<double>.Build.DenseOfColumnVectors(
            Enumerable
                .Range(0, Blocks)
                .Select(block =>
                    jacobian
                        .SubMatrix(block * size, size, 0, jacobian.ColumnCount)
                        .TransposeThisAndMultiply(residuals.SubVector(block * size, size))
                )
        );
        return
        [
            .. (bread * scores.TransposeAndMultiply(scores) * bread * Blocks / (Blocks - 1)).Diagonal().PointwiseSqrt(),
        ];
    }

    private static IEnumerable<string> FindDoubts(
        Vector<double> logs,
        double[] relative,
        double skill,
        double congestedShare
    )
    {
        if (congestedShare < LeastCongested)
        {
            yield return $"The traffic was partly not congested: the fit rests on {100 * congestedShare:0}% of the probed road and time.";
        }

        if (skill < LeastSkill)
        {
            yield return $"The fit is poor: its {Horizon} s forecast has a skill of only {skill:0.00} against 'nothing changes'.";
        }

        for (int i = 0; i < Names.Length; i++)
        {
            if (IsAtBound(logs, i))
            {
                yield return $"The fit does not determine the {Names[i]}: it ran to the end of its range, {Bounded(logs, i):0.###} {Units[i]}.";
            }
            else if (relative[i] > MostUncertain)
            {
                yield return $"The fit is poor in the {Names[i]}, which is uncertain by {100 * relative[i]:0}%.";
            }
        }
    }
}
