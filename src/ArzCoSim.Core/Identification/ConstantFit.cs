using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ArzCoSim.Identification;

/// <summary>A constant of the model that a fit looks for, and its range.</summary>
internal sealed record Unknown(string Name, string Unit, double Lowest, double Highest, double Guess)
{
    public static readonly Unknown WaveSpeed = new("wave speed", "m/s", 0.5, ForecastTrial.FastestWave, 5),
        Relaxation = new("relaxation time", "s", 0.5, 500, 10),
        Authority = new("authority", "m/s^3", 1e-3, 10, 0.1);

    public bool IsAtBound(double value) => value < 1.01 * Lowest || value > 0.99 * Highest;
}

/// <summary>The constants whose forecast has the least squared error.</summary>
/// <param name="Unknowns">What was looked for.</param>
/// <param name="Values">In the same order.</param>
/// <param name="Errors">Their standard errors; NaN where the data do not determine one.</param>
internal sealed record ConstantFit(Unknown[] Unknowns, double[] Values, double[] Errors)
{
    /// <summary>The samples are taken as this many independent blocks.</summary>
    public const int Blocks = 10;

    private const double MostUncertain = 0.25;

    public IEnumerable<string> Doubts
    {
        get
        {
            foreach ((Unknown unknown, double value, double error) in Unknowns.Zip(Values, Errors))
            {
                if (unknown.IsAtBound(value))
                {
                    yield return $"The fit does not determine the {unknown.Name}: it ran to the end of its range, {value:0.###} {unknown.Unit}.";
                }
                else if (error > MostUncertain * value)
                {
                    yield return $"The fit is poor in the {unknown.Name}, which is uncertain by {100 * error / value:0}%.";
                }
            }
        }
    }

    /// <param name="unknowns">What to look for.</param>
    /// <param name="forecast">From their values to a number for each outcome.</param>
    /// <param name="outcomes">What came, in the order of time.</param>
    public static ConstantFit Of(Unknown[] unknowns, Func<double[], double[]> forecast, double[] outcomes)
    {
        // The logarithms keep the constants positive and alike in scale.
        double[] ValuesAt(Vector<double> logs) =>
            [.. unknowns.Select((unknown, i) => Math.Clamp(Math.Exp(logs[i]), unknown.Lowest, unknown.Highest))];
        Vector<double> Forecast(Vector<double> logs) => Vector<double>.Build.Dense(forecast(ValuesAt(logs)));
        Vector<double> observed = Vector<double>.Build.Dense(outcomes);
        Vector<double> best = new LevenbergMarquardtMinimizer(
            stepTolerance: 1e-5,
            functionTolerance: 1e-12,
            maximumIterations: 40
        )
            .FindMinimum(
                ObjectiveFunction.NonlinearModel(
                    (logs, _) => Forecast(logs),
                    (logs, _) => Jacobian(Forecast, logs),
                    observed,
                    observed
                ),
                Vector<double>.Build.DenseOfEnumerable(unknowns.Select(unknown => unknown.Guess)).PointwiseLog()
            )
            .MinimizingPoint;
        double[] values = ValuesAt(best),
            relative = RelativeErrors(Jacobian(Forecast, best), observed - Forecast(best));
        return new ConstantFit(
            unknowns,
            values,
            [.. values.Select((value, i) => unknowns[i].IsAtBound(value) ? double.NaN : value * relative[i])]
        );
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
}
