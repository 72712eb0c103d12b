using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>A mean over seeds, with the half-width of its 95 % confidence interval by Student's t. One seed has none.</summary>
internal sealed record Estimate(double Mean, double? HalfWidth, int Count)
{
    public double? Low => Mean - HalfWidth;

    public double? High => Mean + HalfWidth;

    /// <summary>Whether the interval leaves out zero.</summary>
    public bool IsClear => Low > 0 || High < 0;

    public static Estimate? Of(IEnumerable<double> samples)
    {
        double[] values = [.. samples];
        return values.Length switch
        {
            0 => null,
            1 => new Estimate(values[0], null, 1),
            var n => new Estimate(
                values.Mean(),
                StudentT.InvCDF(0, 1, n - 1, 0.975) * values.StandardDeviation() / Math.Sqrt(n),
                n
            ),
        };
    }
}
