namespace ArzCoSim.Roads;

/// <summary>A vehicle on the stretch or just outside it, at one instant.</summary>
/// <param name="Id">The simulator's name for it.</param>
/// <param name="Lane">Index into <see cref="Road.Lanes"/>.</param>
/// <param name="Position">Front bumper on the road coordinate, m.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Length">m.</param>
/// <param name="IsConnected">Whether it is an ACC vehicle that can take commands.</param>
/// <param name="OwnGap">The time gap it keeps when left alone, s.</param>
internal readonly record struct VehicleState(
    string Id,
    int Lane,
    double Position,
    double Speed,
    double Length,
    bool IsConnected,
    double OwnGap
)
{
    public FuelClass FuelClass { get; init; }

    /// <summary>The longest gap that it keeps for now, while it eases into a new one, s.</summary>
    public double? GapCap { get; init; }

    public VehicleLimits Limits { get; init; } = VehicleLimits.Default;

    /// <summary>The speed that it is allowed here, m/s, if the plant was asked.</summary>
    public double SpeedLimit { get; init; } = double.PositiveInfinity;

    /// <summary>How far it is to a signal, its exit or the like, m, if the plant was asked. Only its own model heeds those.</summary>
    public double ClearRoad { get; init; } = double.PositiveInfinity;

    /// <summary>The vehicle ahead, if that is in no snapshot: a platoon's lead vehicle.</summary>
    public UnlistedLeader? UnlistedLeader { get; init; }

    /// <summary>To a leader past the watched road, m, if the plant was asked. It is for the score, and no law sees it.</summary>
    public double FarSpacing { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it is passing on the other direction's lane, beside its own.</summary>
    public bool IsOvertaking { get; init; }

    /// <summary>The gap that it really keeps when it is set to one, s.</summary>
    public double GapInUse(double set) => Math.Min(set, GapCap ?? set);

    /// <summary>How often the plant has given it another type, which undoes every command.</summary>
    public int TypeChanges { get; init; }
}

/// <param name="Spacing">Bumper to bumper, m.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Braking">Over the last control period, m/s².</param>
internal readonly record struct UnlistedLeader(double Spacing, double Speed, double Braking);
