using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>An ACC car: a = k1 (s - η - τ v) + k2 (v_leader - v), where s is its spacing.</summary>
/// <param name="SpacingGain">k1, 1/s².</param>
/// <param name="SpeedGain">k2, 1/s.</param>
/// <param name="TimeGap">τ, s.</param>
/// <param name="Standstill">η, m.</param>
internal sealed record Follower(double SpacingGain, double SpeedGain, double TimeGap, double Standstill)
{
    private const double SpacingWeight = 0.1; // 1/s; 10 m of spacing count as 1 m/s

    // Real cars react late and this one cannot, so the nearest curve swings too little, and a platoon of ten has a
    // quarter of the real waves. An error in the speed's std therefore counts this many times.
    private const double SwingWeight = 5;
    private const double MostUncertain = 0.5;

    // For the same reason the time gap would run to zero. ACC cars offer none below 0.8 s.
    private static readonly Unknown[] Unknowns =
    [
        new("spacing gain", "/s^2", 0.002, 2, 0.08),
        new("speed gain", "/s", 0.01, 3, 0.3),
        new("time gap", "s", 0.8, 5, 1.3),
        new("standstill distance", "m", 0.5, 30, 4),
    ];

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

    /// <summary>The car whose speed and spacing, simulated behind the measured leader, are nearest to the measured ones.</summary>
    /// <returns>The car, and the names of the constants that the data hardly determine.</returns>
    public static (Follower Car, string[] Undetermined) Fit(IReadOnlyList<FollowingSegment> measured)
    {
        static Follower Of(double[] values) => new(values[0], values[1], values[2], values[3]);
        double[] outcomes = Outcomes(measured);
        double[] Simulate(double[] values) => Outcomes(measured.Select(Of(values).Drive));

        // A search that touches a bound stays there, so there are several.
        ConstantFit fit = Starts(measured)
            .Select(start =>
                ConstantFit.Of(
                    [.. Unknowns.Zip(start, (unknown, guess) => unknown with { Guess = guess })],
                    Simulate,
                    outcomes
                )
            )
            .MinBy(each => Distance.SSD(Simulate(each.Values), outcomes))!;
        return (
            Of(fit.Values),
            [.. Unknowns.Where((_, i) => !(fit.Errors[i] <= MostUncertain * fit.Values[i])).Select(each => each.Name)]
        );
    }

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

    private static IEnumerable<double[]> Starts(IReadOnlyList<FollowingSegment> measured)
    {
        double spacing = measured.SelectMany(each => each.Spacing).Average(),
            speed = measured.SelectMany(each => each.Speed).Average();
        double[] Start(double gain, double standstill) =>
            [gain, 0.3, Math.Clamp((spacing - standstill) / speed, 1, 4), standstill];
        return [Start(0.04, 3), Start(0.04, 8), Start(0.2, 3), Start(0.2, 8)];
    }

    private static double[] Outcomes(IEnumerable<FollowingSegment> segments)
    {
        List<double> outcomes = [];
        foreach (FollowingSegment segment in segments)
        {
            for (int i = 0; i < segment.Speed.Length; i++)
            {
                outcomes.Add(segment.Speed[i]);
                outcomes.Add(SpacingWeight * segment.Spacing[i]);
            }

            outcomes.Add(SwingWeight * Math.Sqrt(segment.Speed.Length * segment.Speed.PopulationVariance()));
        }

        return [.. outcomes];
    }
}
