namespace ArzCoSim.Actuation;

/// <summary>Caps a car's speed, and lifts the cap slowly when the commands stop.</summary>
/// <remarks>The car's own model still keeps its distance, and may always be slower. The plant takes a period to reach a cap.</remarks>
internal sealed class SpeedActuator(ActuatorSettings settings) : IActuator
{
    /// <summary>No car reaches this, so a higher speed says no more, m/s.</summary>
    public const double Fastest = 100;

    public static readonly CommandKind Kind = new("speed", "speed_mps", settings => new SpeedActuator(settings));

    private const double Easing = 1; // m/s², either way, toward an advised speed
    private const double FallBack = 0.5; // m/s², once there is no command
    private const double Slack = 1.5; // m/s; a cap this far above the speed holds nothing back, and can go

    public void Move(DrivenCar car, long timeMs, bool isControlStep)
    {
        double? target = car.Command.ValueOf(Kind);
        if (target is null && car.SpeedCap is null)
        {
            return;
        }

        long waitedMs = Math.Min(timeMs - car.SpeedChangedMs, settings.PeriodMs);
        if (car.IsInEmergency || (isControlStep && car.SeenMs != timeMs))
        {
            car.IsOverruled |= car.IsInEmergency && target < Fastest;
            Release(car);
        }
        else if (car.HasNewCommand || (isControlStep && waitedMs == settings.PeriodMs))
        {
            Set(car, NextCap(car, target, Clock.Seconds(waitedMs)));
            car.SpeedChangedMs = timeMs;
        }
    }

    public void Release(DrivenCar car) => Set(car, null);

    private void Set(DrivenCar car, double? cap)
    {
        if (cap is not null || car.SpeedCap is not null)
        {
            settings.Set(car, Kind, car.SpeedCap = cap);
        }
    }

    private double? NextCap(DrivenCar car, double? target, double elapsed)
    {
        double speed = car.State.Speed,
            cap = car.SpeedCap ?? speed;
        if (target is not { } sent)
        {
            return cap > speed + Slack ? null : cap + (FallBack * elapsed);
        }

        double wanted = Math.Clamp(settings.AdaptSpeed?.Invoke(sent, speed, car.Radar) ?? sent, 0, Fastest);
        double reach = Easing * elapsed;
        return settings.EasesSpeeds
            ? Math.Clamp(wanted, Math.Min(cap, speed) - reach, Math.Max(cap, speed) + reach)
            : wanted;
    }
}
