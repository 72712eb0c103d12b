using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>A mean over seeds, with the half-width of its 95 % confidence interval by Student's t. One seed has none.</summary>
internal sealed record Estimate(double Mean, double? HalfWidth, int Count)
{
    private const double Risk = 0.05;

    public double? Low => Mean - HalfWidth;

    public double? High => Mean + HalfWidth;

    /// <summary>Whether the interval leaves out zero.</summary>
    public bool IsClear => Low > 0 || High < 0;

    /// <summary>The two-sided chance of a mean this far from zero if the true one is zero. One seed has none.</summary>
    public double? PValue =>
        HalfWidth is not { } width ? null
        : Mean == 0 ? 1
        : width == 0 ? 0
        : 2 * StudentT.CDF(0, 1, Count - 1, -Math.Abs(Mean) * Quantile(Risk, Count) / width);

    /// <summary>The same with the interval that misses the true mean at another risk.</summary>
    public Estimate At(double risk) =>
        HalfWidth is null ? this : this with { HalfWidth = HalfWidth * Quantile(risk, Count) / Quantile(Risk, Count) };

    /// <summary>The risk at which to take each of many intervals, so that of the clear ones 5 % are chance, on average.</summary>
    /// <remarks>
    /// Benjamini and Hochberg (1995), with the intervals of Benjamini and Yekutieli (2005). Where nothing has a true effect,
    /// the chance that anything is clear is 5 %. What was exactly zero on every seed is no test.
    /// </remarks>
    public static double CorrectedRisk(IEnumerable<Estimate> family)
    {
        double[] tests =
        [
            .. family
                .Where(each => each is not { Mean: 0, HalfWidth: 0 })
                .Select(each => each.PValue)
                .OfType<double>()
                .Order(),
        ];
        int clear = Enumerable
            .Range(1, tests.Length)
            .LastOrDefault(rank => tests[rank - 1] <= Risk * rank / tests.Length, 1);
        return Risk * clear / Math.Max(tests.Length, 1);
    }

    public static Estimate? Of(IEnumerable<double> samples)
    {
        double[] values = [.. samples];
        return values.Length switch
        {
            0 => null,
            1 => new Estimate(values[0], null, 1),
            var n => new Estimate(values.Mean(), Quantile(Risk, n) * values.StandardDeviation() / Math.Sqrt(n), n),
        };
    }

    private static double Quantile(double risk, int count) => StudentT.InvCDF(0, 1, count - 1, 1 - (risk / 2));
}
