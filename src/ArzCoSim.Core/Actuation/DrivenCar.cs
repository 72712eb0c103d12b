using ArzCoSim.Roads;

namespace ArzCoSim.Actuation;

/// <summary>A vehicle as its own actuators know it.</summary>
internal abstract class DrivenCar(in VehicleState state)
{
    public string Id { get; } = state.Id;

    public double OwnGap { get; } = state.OwnGap;

    /// <summary>Whether anything that we set on it still holds.</summary>
    public bool IsActuated => Gap != OwnGap || IsSpeedSet;

    /// <summary>Whether we cap its speed or set its acceleration.</summary>
    public bool IsSpeedSet => SpeedCap is not null || IsAccelerationSet;

    // The truth, as last observed.
    internal VehicleState State;
    internal long SeenMs = -1;
    internal bool IsOnStretch;
    internal Radar Radar;

    // The command in force, and when it arrived.
    internal Command Command;
    internal long CommandedMs = -1;
    internal bool HasNewCommand;

    // What is set on it.
    internal double Gap = state.OwnGap;
    internal double? SpeedCap;
    internal bool IsAccelerationSet;
    internal long GapChangedMs = long.MinValue / 2,
        SpeedChangedMs = long.MinValue / 2;

    // The fail-safe's judgement at the last control step.
    internal bool IsInEmergency,
        IsOverruled;
}
