using ArzCoSim.Roads;

namespace ArzCoSim.Actuation;

/// <summary>The car's side of one kind of command.</summary>
internal interface IActuator
{
    /// <summary>Moves a car toward its command, or back to its own driving if it has none of this kind.</summary>
    /// <remarks>Called at each control step, and whenever a command arrives for any car.</remarks>
    void Move(DrivenCar car, long timeMs, bool isControlStep);

    /// <summary>Undoes at once all that it has set, for when the loop cannot stay to ease the car back.</summary>
    void Release(DrivenCar car);
}

/// <summary>The speed (m/s) to drive, from the one that was sent, the car's own, and its radar.</summary>
internal delegate double SpeedAdapter(double sent, double speed, Radar radar);

/// <summary>What the actuators share.</summary>
/// <param name="PeriodMs">The control period.</param>
/// <param name="Changes">Where they put what the plant is to set.</param>
internal sealed record ActuatorSettings(long PeriodMs, List<VehicleCommand> Changes)
{
    /// <summary>How long a command holds when no other follows.</summary>
    public required long TimeoutMs { get; init; }

    /// <summary>The fastest change of a car's gap, s/s.</summary>
    public required double GapRamp { get; init; }

    /// <summary>The only gaps that a car can be set to, s; none means any.</summary>
    public required IReadOnlyList<double> GapLevels { get; init; }

    /// <summary>Whether speeds are advice for a stretch of road, which a car takes up gently.</summary>
    public required bool EasesSpeeds { get; init; }

    public SpeedAdapter? AdaptSpeed { get; init; }

    public double Period => Clock.Seconds(PeriodMs);

    public void Set(DrivenCar car, CommandKind kind, double? value) =>
        Changes.Add(new VehicleCommand(car.Id, new Command(kind, value)));
}
