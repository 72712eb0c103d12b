using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>The car whose speed and spacing, simulated behind the measured leader, are nearest to the measured ones.</summary>
/// <param name="Car">What was found.</param>
/// <param name="Standstill">Where its standstill spacing comes from.</param>
/// <param name="AtBound">The names of the constants that ran to an end of their range.</param>
/// <param name="Uncertain">The names of those that are uncertain by half.</param>
internal sealed record FollowerFit(Follower Car, StandstillSource Standstill, string[] AtBound, string[] Uncertain)
{
    /// <summary>η where the logs do not show it, m. Production cars stop 3 to 4.5 m behind their leader.</summary>
    public const double AssumedStandstill = 4;

    private const double SpacingWeight = 0.1; // 1/s; 10 m of spacing count as 1 m/s
    private const double MostUncertain = 0.5; // of a constant's value

    // A fitted η extrapolates the spacing to a speed of zero. It counts only if its standard error is this small, m.
    private const double LargestStandstillError = 0.25;
    private const double Standing = 0.3, // m/s
        Moving = 3;
    private const double ShortestStandstill = 1; // s

    private static readonly Unknown[] Unknowns =
    [
        new("spacing gain", "/s^2", 0.002, 2, 0.04),
        new("speed gain", "/s", 0.01, 3, 0.3),
        new("time gap", "s", 0.3, 5, 1.3),
        new("standstill spacing", "m", 0.5, 15, AssumedStandstill),
    ];

    public static FollowerFit Of(IReadOnlyList<FollowingSegment> measured)
    {
        if (SpacingAtRest(measured) is { } atRest)
        {
            return Describe(Search(measured, atRest), atRest, StandstillSource.Measured);
        }

        // A time gap on its bound leaves the rest of the spacing to η, which then only seems well determined.
        ConstantFit free = Search(measured, standstill: null);
        return free.Errors[^1] <= LargestStandstillError && !Unknowns[2].IsAtBound(free.Values[2])
            ? Describe(free, free.Values[^1], StandstillSource.Fitted)
            : Describe(Search(measured, AssumedStandstill), AssumedStandstill, StandstillSource.Assumed);
    }

    // A car that has not moved yet stands where it was parked, so a stop that it made itself comes first.
    private static double? SpacingAtRest(IReadOnlyList<FollowingSegment> measured)
    {
        double? Median(Func<FollowingSegment, int> skipped)
        {
            double[] spacings =
            [
                .. from segment in measured
                from i in Enumerable.Range(0, segment.Speed.Length).Skip(skipped(segment))
                where Math.Max(segment.Speed[i], segment.LeaderSpeed[i]) < Standing
                where !Unknowns[^1].IsAtBound(segment.Spacing[i])
                select segment.Spacing[i],
            ];
            return spacings.Length * Roads.Drive.Step >= ShortestStandstill ? spacings.Median() : null;
        }

        return Median(segment => segment.Speed.TakeWhile(speed => speed < Moving).Count()) ?? Median(_ => 0);
    }

    private static ConstantFit Search(IReadOnlyList<FollowingSegment> measured, double? standstill)
    {
        double[] outcomes = Outcomes(measured);
        double[] Simulate(double[] values) =>
            Outcomes(measured.Select(new Follower(values[0], values[1], values[2], standstill ?? values[3]).Drive));
        double spacing = measured.SelectMany(each => each.Spacing).Average(),
            speed = measured.SelectMany(each => each.Speed).Average(),
            gap = Math.Clamp((spacing - (standstill ?? AssumedStandstill)) / speed, 0.5, 4);

        // A search that touches a bound stays there, so it starts from a slow car and from a quick one.
        return ((double[])[0.04, 0.2])
            .Select(gain =>
                ConstantFit.Of(
                    [
                        Unknowns[0] with
                        {
                            Guess = gain,
                        },
                        Unknowns[1],
                        Unknowns[2] with
                        {
                            Guess = gap,
                        },
                        .. standstill is null ? Unknowns[3..] : [],
                    ],
                    Simulate,
                    outcomes
                )
            )
            .MinBy(fit => Distance.SSD(Simulate(fit.Values), outcomes))!;
    }

    private static FollowerFit Describe(ConstantFit fit, double standstill, StandstillSource source)
    {
        string[] Names(Func<int, bool> holds) => [.. fit.Unknowns.Where((_, i) => holds(i)).Select(each => each.Name)];
        return new FollowerFit(
            new Follower(fit.Values[0], fit.Values[1], fit.Values[2], standstill),
            source,
            Names(i => fit.Unknowns[i].IsAtBound(fit.Values[i])),
            Names(i => fit.Errors[i] > MostUncertain * fit.Values[i])
        );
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
        }

        return [.. outcomes];
    }
}

internal enum StandstillSource
{
    /// <summary>The spacing while both cars stood.</summary>
    Measured,

    /// <summary>The speeds part it from the time gap.</summary>
    Fitted,

    Assumed,
}
