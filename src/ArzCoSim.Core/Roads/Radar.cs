namespace ArzCoSim.Roads;

/// <summary>What a car sees of the vehicle ahead in its lane.</summary>
/// <param name="Spacing">Bumper to bumper, m; infinity with nothing in range.</param>
/// <param name="LeaderSpeed">m/s; the car's own with nothing in range.</param>
internal readonly record struct Radar(double Spacing, double LeaderSpeed)
{
    /// <summary>m, as of a long-range automotive radar.</summary>
    public const double Range = 250;

    /// <summary>How hard the leader braked over the last control period, m/s².</summary>
    public double LeaderBraking { get; init; }

    /// <summary>How far the watched lane goes on, m.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    public static Radar Empty(double ownSpeed) => new(double.PositiveInfinity, ownSpeed);
}
