namespace ArzCoSim.Roads;

/// <summary>One car's speed over time.</summary>
/// <param name="Speeds">m/s, one for each <see cref="Step"/> from time 0.</param>
internal sealed record Drive(double[] Speeds)
{
    /// <summary>s.</summary>
    public const double Step = 0.1;

    /// <summary>s.</summary>
    public double Duration => Math.Round((Speeds.Length - 1) * Step, 1);

    /// <summary>m.</summary>
    public double Distance => Speeds.Sum() * Step;

    /// <summary>The part up to a time, s.</summary>
    public Drive Until(double time) => new(Speeds[..Math.Min(Speeds.Length, (int)Math.Ceiling(time / Step) + 1)]);
}
