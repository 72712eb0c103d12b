namespace ArzCoSim.Planning;

/// <summary>One car's guess at the farthest vehicle that is known ahead of it: its trend for a moment, and then the usual speed.</summary>
internal sealed class Outlook(PlannerTuning tuning, double period)
{
    private const double SteepestTrend = 2.5; // m/s²; more than this is another vehicle
    private const double LongestPause = 3; // s

    private double usualSpeed,
        seenFor,
        trend;
    private (double Time, double Speed) last = (double.NegativeInfinity, 0);

    /// <summary>Takes the car's own speed (m/s), once a period.</summary>
    public void NoteOwnSpeed(double speed)
    {
        seenFor = Math.Min(seenFor + period, Math.Max(tuning.UsualTime, period));
        usualSpeed += (speed - usualSpeed) * period / seenFor;
    }

    /// <summary>Fills the speeds of a vehicle that has a speed (m/s) at a time (s), for that time and each second after it.</summary>
    public void Extrapolate(double time, double speed, Span<double> speeds)
    {
        double passed = time - last.Time;
        if (passed > 1e-6)
        {
            double acceleration = Bounds.Clamp((speed - last.Speed) / passed, -SteepestTrend, SteepestTrend);
            trend =
                passed < LongestPause ? double.Lerp(trend, acceleration, passed / (passed + tuning.TrendFilter)) : 0;
            last = (time, speed);
        }

        double excess = speed - usualSpeed,
            rise = trend,
            excessKept = Math.Exp(-1 / tuning.Forgetting),
            riseKept = Math.Exp(-1 / tuning.TrendTime);
        for (int k = 0; k < speeds.Length; k++)
        {
            speeds[k] = double.MaxNative(usualSpeed + excess, 0);
            rise *= riseKept;
            excess = (excess + rise) * excessKept;
        }
    }
}
