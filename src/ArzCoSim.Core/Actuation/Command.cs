namespace ArzCoSim.Actuation;

/// <summary>A way of acting on a car. Each is declared beside its actuator.</summary>
/// <param name="Name">What one value is called.</param>
/// <param name="Column">Its column in tables, with the SI unit.</param>
/// <param name="CreateActuator">Makes the car's side of it, once for a run.</param>
internal sealed record CommandKind(string Name, string Column, Func<ActuatorSettings, IActuator> CreateActuator)
{
    public static CommandKind Gap => GapActuator.Kind;

    public static CommandKind Speed => SpeedActuator.Kind;

    public static CommandKind Acceleration => AccelerationActuator.Kind;
}

/// <summary>What a car is told, in SI units. It replaces the last command, and one with no value hands the car back.</summary>
internal readonly record struct Command(CommandKind Kind, double? Value)
{
    public double? ValueOf(CommandKind kind) => ReferenceEquals(Kind, kind) ? Value : null;
}

/// <summary>A command for one vehicle: from a client to the link, or from an actuator to the plant.</summary>
internal readonly record struct VehicleCommand(string Vehicle, Command Command);
