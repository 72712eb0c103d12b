using ArzCoSim.Roads;

namespace ArzCoSim.Actuation;

/// <summary>Drives a car in place of its ACC, within the car's limits, the speed limit and the fail-safe.</summary>
internal sealed class AccelerationActuator(ActuatorSettings settings) : IActuator
{
    public static readonly CommandKind Kind = new(
        "acceleration",
        "acceleration_mps2",
        settings => new AccelerationActuator(settings)
    );

    private const double NotableCut = 0.2; // m/s²; a smaller one only rounds off a stop
    private const double ShortestHandOverGap = 0.5; // s

    public void Move(DrivenCar car, long timeMs, bool isControlStep)
    {
        if (!isControlStep && !car.HasNewCommand)
        {
            return;
        }

        ref readonly VehicleState state = ref car.State;
        if (car.IsInEmergency)
        {
            car.IsOverruled |= car.Command.ValueOf(Kind) is not null;
            Release(car);
        }
        else if (car.Command.ValueOf(Kind) is { } wanted && FailSafe.SeesFarEnough(state, car.Radar, settings.Period))
        {
            double least = -state.Limits.Deceleration;
            double allowed = Math.Min(state.Limits.Acceleration, (state.SpeedLimit - state.Speed) / settings.Period);
            double safe = (FailSafe.SafeSpeed(state, car.Radar, settings.Period) - state.Speed) / settings.Period;
            double limited = Math.Max(Math.Min(wanted, allowed), least),
                applied = Math.Max(Math.Min(limited, safe), least);
            car.IsOverruled = applied < limited - NotableCut;
            car.IsAccelerationSet = true;
            settings.Set(car, Kind, applied);
        }
        else if (car.IsAccelerationSet)
        {
            Release(car);
            HandOverAtItsHeadway(car, timeMs);
        }
    }

    public void Release(DrivenCar car)
    {
        if (car.IsAccelerationSet)
        {
            car.IsAccelerationSet = false;
            settings.Set(car, Kind, null);
        }
    }

    // An ACC that takes over closer than its gap brakes hard. From the present headway, the gap's ramp eases it back.
    private void HandOverAtItsHeadway(DrivenCar car, long timeMs)
    {
        double headway = (car.Radar.Spacing - car.State.Limits.StandstillSpacing) / Math.Max(car.State.Speed, 1);
        double gap = Math.Max(headway, ShortestHandOverGap);
        if (gap < car.Gap)
        {
            settings.Set(car, CommandKind.Gap, car.Gap = gap);
            car.GapChangedMs = timeMs;
        }
    }
}
