namespace ArzCoSim.Metrics;

/// <summary>The weighted mean and standard deviation of a stream, by Welford's update. Null while it is empty.</summary>
internal struct Moments
{
    private double mean,
        squares;

    public double Weight { get; private set; }

    public readonly double? Mean => Weight > 0 ? mean : null;

    public readonly double? Deviation => Weight > 0 ? Math.Sqrt(Math.Max(squares, 0) / Weight) : null;

    public void Add(double value, double weight = 1)
    {
        if (weight > 0)
        {
            Weight += weight;
            double offset = value - mean;
            mean += offset * (weight / Weight);
            squares += weight * offset * (value - mean);
        }
    }
}
