namespace ArzCoSim.Actuation;

/// <summary>Sets the time gap of a car's ACC: gap levels, the ramp, and the way back to its own gap.</summary>
/// <remarks>A jump in the gap is a hard brake, so the gap moves by at most one period's worth of ramp at a time.</remarks>
internal sealed class GapActuator(ActuatorSettings settings) : IActuator
{
    public static readonly CommandKind Kind = new("gap", "gap_s", settings => new GapActuator(settings));

    /// <summary>The level that is nearest to a gap, or the gap itself if there are no levels.</summary>
    public static double NearestLevel(IReadOnlyList<double> levels, double gap)
    {
        double nearest = gap;
        for (int i = 0; i < levels.Count; i++)
        {
            if (i == 0 || Math.Abs(levels[i] - gap) < Math.Abs(nearest - gap))
            {
                nearest = levels[i];
            }
        }

        return nearest;
    }

    /// <summary>The gap that a car is on its way to, s.</summary>
    public static double TargetOf(DrivenCar car, IReadOnlyList<double> levels) =>
        car.Command.ValueOf(Kind) is { } gap ? NearestLevel(levels, gap) : car.OwnGap;

    public void Move(DrivenCar car, long timeMs, bool isControlStep)
    {
        long waitedMs = Math.Min(timeMs - car.GapChangedMs, settings.PeriodMs);
        double target = TargetOf(car, settings.GapLevels);
        if (car.Gap != target && (car.HasNewCommand || (isControlStep && waitedMs == settings.PeriodMs)))
        {
            double reach = settings.GapRamp * Clock.Seconds(waitedMs);
            settings.Set(car, Kind, car.Gap = Math.Clamp(target, car.Gap - reach, car.Gap + reach));
            car.GapChangedMs = timeMs;
        }
    }

    public void Release(DrivenCar car)
    {
        if (car.Gap != car.OwnGap)
        {
            settings.Set(car, Kind, car.Gap = car.OwnGap);
        }
    }
}
