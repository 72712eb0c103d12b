namespace ArzCoSim.Planning;

/// <summary>Values one second apart, from a start time on. Before and after them, the nearest holds.</summary>
internal sealed class Series(int capacity)
{
    private readonly double[] values = new double[capacity];
    private int count = 1;

    /// <summary>The time of the first value, s.</summary>
    public double Start { get; private set; }

    public Span<double> Values => values.AsSpan(0, count);

    /// <summary>Gives it a new start (s) and length, and returns the values to fill.</summary>
    public Span<double> Restart(double start, int length)
    {
        (Start, count) = (start, length);
        return Values;
    }

    public double At(double time)
    {
        double index = Bounds.Clamp(time - Start, 0, count - 1);
        int left = double.ConvertToIntegerNative<int>(index);
        return values[left] + ((index - left) * (values[Math.Min(left + 1, count - 1)] - values[left]));
    }

    /// <summary>Fills a span with the values at a time (s) and at each second after it.</summary>
    public void Sample(double from, Span<double> into)
    {
        int first = (int)Math.Floor(from - Start),
            last = count - 1;
        double share = from - Start - first;
        for (int i = 0; i < into.Length; i++)
        {
            double left = values[Math.Clamp(first + i, 0, last)];
            into[i] = left + (share * (values[Math.Clamp(first + i + 1, 0, last)] - left));
        }
    }
}
