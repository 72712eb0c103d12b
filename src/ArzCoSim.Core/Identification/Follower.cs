namespace ArzCoSim.Identification;

/// <summary>An ACC car: a = k1 (s - η - τ v) + k2 (v_leader - v), where s is its spacing.</summary>
/// <param name="SpacingGain">k1, 1/s².</param>
/// <param name="SpeedGain">k2, 1/s.</param>
/// <param name="TimeGap">τ, s.</param>
/// <param name="Standstill">η, m.</param>
internal sealed record Follower(double SpacingGain, double SpeedGain, double TimeGap, double Standstill)
{
    /// <summary>The angular frequency of the wave that it amplifies most, 1/s; 0 if it amplifies none.</summary>
    public double PeakFrequency
    {
        get
        {
            // The root of d|G|²/d(ω²) = 0, in the form that stays exact for a small k2.
            double k1 = SpacingGain,
                excess = Math.Max((SpeedGain * SpeedGain) + (2 * k1) - (Damping * Damping), 0);
            return Math.Sqrt(k1 * excess / (k1 + Math.Sqrt((k1 * k1) + (SpeedGain * SpeedGain * excess))));
        }
    }

    /// <summary>The greatest |G(iω)|, where G(s) = (k2 s + k1) / (s² + (k2 + k1 τ) s + k1) takes the leader's speed to its own.</summary>
    public double PeakGain =>
        double.Hypot(SpacingGain, SpeedGain * PeakFrequency)
        / double.Hypot(SpacingGain - (PeakFrequency * PeakFrequency), Damping * PeakFrequency);

    private double Damping => SpeedGain + (SpacingGain * TimeGap);

    /// <summary>Drives behind the same leader, from the same first speed and spacing.</summary>
    public FollowingSegment Drive(FollowingSegment measured)
    {
        const double Step = Roads.Drive.Step;
        double[] leader = measured.LeaderSpeed,
            speed = [.. measured.Speed],
            spacing = [.. measured.Spacing];
        for (int i = 0; i + 1 < speed.Length; i++)
        {
            double error = spacing[i] - Standstill - (TimeGap * speed[i]);
            double acceleration = (SpacingGain * error) + (SpeedGain * (leader[i] - speed[i]));
            speed[i + 1] = Math.Max(speed[i] + (Step * acceleration), 0);
            spacing[i + 1] = spacing[i] + (Step * (leader[i + 1] - speed[i + 1]));
        }

        return new FollowingSegment(leader, speed, spacing);
    }
}
