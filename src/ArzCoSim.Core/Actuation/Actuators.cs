namespace ArzCoSim.Actuation;

/// <summary>The end of the path from law to car: the time-out, the fail-safe, and an actuator for each kind in use.</summary>
internal sealed class Actuators
{
    private readonly ActuatorSettings settings;
    private readonly List<CommandKind> kinds = [];
    private readonly List<IActuator> actuators = [];

    public Actuators(ActuatorSettings settings)
    {
        this.settings = settings;

        // Every car has a gap to return to, whatever else it is told.
        Require(CommandKind.Gap);
    }

    /// <summary>What the plant is to set. The reader empties the list.</summary>
    public List<VehicleCommand> Changes => settings.Changes;

    public void Receive(DrivenCar car, Command command, long timeMs)
    {
        Require(command.Kind);
        if (command.Kind != CommandKind.Gap && car.Command.Kind != command.Kind)
        {
            // A speed and an acceleration cannot both hold.
            for (int i = 1; i < kinds.Count; i++)
            {
                if (kinds[i] != command.Kind)
                {
                    actuators[i].Release(car);
                }
            }
        }

        (car.Command, car.CommandedMs, car.HasNewCommand) = (command, timeMs, true);
    }

    public void Move(DrivenCar car, long timeMs, bool isControlStep)
    {
        if (isControlStep)
        {
            if (!car.IsOnStretch || timeMs - car.CommandedMs > settings.TimeoutMs)
            {
                car.Command = default;
            }

            car.IsInEmergency = FailSafe.IsEmergency(car.State, car.Radar);
            car.IsOverruled = false;
        }

        foreach (IActuator actuator in actuators)
        {
            actuator.Move(car, timeMs, isControlStep);
        }

        car.HasNewCommand = false;
    }

    public void Release(DrivenCar car)
    {
        car.Command = default;
        foreach (IActuator actuator in actuators)
        {
            actuator.Release(car);
        }
    }

    private void Require(CommandKind kind)
    {
        if (!kinds.Contains(kind))
        {
            kinds.Add(kind);
            actuators.Add(kind.CreateActuator(settings));
        }
    }
}
