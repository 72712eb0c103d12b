namespace ArzCoSim.Estimation;

/// <summary>A weighted mean that forgets exponentially, and is unbiased from its first sample.</summary>
internal struct RunningMean
{
    public double Weight { get; private set; }

    public double Value { get; private set; }

    /// <param name="value">The new sample.</param>
    /// <param name="weight">What it counts for; 0 only ages the mean.</param>
    /// <param name="kept">The share of the earlier weight that remains: exp(-Δt / T).</param>
    public void Add(double value, double weight, double kept)
    {
        Weight = (Weight * kept) + weight;
        if (weight > 0)
        {
            Value += (value - Value) * (weight / Weight);
        }
    }
}
