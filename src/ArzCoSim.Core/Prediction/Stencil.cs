using MathNet.Numerics.Integration;

namespace ArzCoSim.Prediction;

/// <summary>Weights on a field's nodes that stand for point values and integrals of its linear interpolant.</summary>
internal sealed class Stencil
{
    private static readonly GaussLegendreRule Gauss = new(0, 1, 3);

    private double[] weights = [];
    private double spacing;
    private int count;

    /// <summary>The node of the first weight. It is negative where a stencil is relative to its own node.</summary>
    public int First { get; private set; }

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, count);

    /// <summary>Empties the stencil and makes it cover the road from one position to another (m).</summary>
    public void Reset(double from, double to, double nodeSpacing)
    {
        const double Rounding = 1e-9;
        spacing = nodeSpacing;
        First = (int)Math.Floor((from / spacing) + Rounding);
        count = Math.Max((int)Math.Ceiling((to / spacing) - Rounding) - First, 0) + 1;
        if (weights.Length < count)
        {
            weights = new double[count + 4];
        }

        Array.Clear(weights);
    }

    /// <summary>Adds weight · f(position).</summary>
    public void AddPoint(double position, double weight)
    {
        double index = Math.Clamp((position / spacing) - First, 0, count - 1);
        int left = (int)index;
        weights[left] += weight * (1 - (index - left));
        if (left + 1 < count)
        {
            weights[left + 1] += weight * (index - left);
        }
    }

    /// <summary>Adds ∫ weight · exp(rate (y - anchor)) f(y) dy, cell by cell.</summary>
    public void AddIntegral(double from, double to, double weight, double rate = 0, double anchor = 0)
    {
        for (int cell = (int)Math.Floor(from / spacing); cell * spacing < to; cell++)
        {
            double start = Math.Max(from, cell * spacing),
                width = Math.Min(to, (cell + 1) * spacing) - start;
            for (int i = 0; i < Gauss.Order && width > 0; i++)
            {
                double y = start + (width * Gauss.GetAbscissa(i));
                AddPoint(y, weight * width * Gauss.GetWeight(i) * Math.Exp(rate * (y - anchor)));
            }
        }
    }

    public void DropLeadingZeros()
    {
        int zeros = Math.Max(Weights.IndexOfAnyExcept(0), 0);
        Weights[zeros..].CopyTo(weights);
        (First, count) = (First + zeros, count - zeros);
    }

    public double Apply(ReadOnlySpan<double> field)
    {
        double sum = 0;
        for (int i = 0; i < count; i++)
        {
            sum += weights[i] * field[First + i];
        }

        return sum;
    }
}
