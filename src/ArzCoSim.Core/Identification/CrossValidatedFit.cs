using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>RMS errors of a car that is simulated behind its measured leader.</summary>
/// <param name="SpeedMps">Of its speed.</param>
/// <param name="SpacingM">Of its spacing.</param>
/// <param name="CopySpeedMps">Of the leader's speed as a guess of its own, for scale.</param>
internal sealed record FollowingError(double SpeedMps, double SpacingM, double CopySpeedMps);

/// <summary>One car, fitted on all of its logs. To be judged, it is also fitted on each half of them and tried on the other.</summary>
internal sealed class CrossValidatedFit
{
    private readonly FollowingSegment[][] halves;

    private CrossValidatedFit(FollowingSegment[] whole, FollowingSegment[][] halves)
    {
        (Whole, this.halves) = (whole, halves);
        Fit = FollowerFit.Of(whole);
        HeldOutFits = [.. halves.Reverse().Select(other => Tells(other) ? FollowerFit.Of(other).Car : null)];
    }

    public FollowingSegment[] Whole { get; }

    public FollowerFit Fit { get; }

    public Follower Car => Fit.Car;

    /// <summary>For each half, the car that was fitted without it; null where the other half tells nothing.</summary>
    public Follower?[] HeldOutFits { get; }

    /// <summary>The std of its measured speed over that of its leader's.</summary>
    public double MeasuredGain =>
        Math.Sqrt(
            Whole.Sum(each => each.Speed.Length * each.Speed.PopulationVariance())
                / Whole.Sum(each => each.Speed.Length * each.LeaderSpeed.PopulationVariance())
        );

    public FollowingError FittedError => ErrorOf([.. Whole.Select(measured => (measured, Car.Drive(measured)))])!;

    public FollowingError? HeldOutError =>
        ErrorOf([
            .. from half in halves.Zip(HeldOutFits)
            where half.Second is not null
            from measured in half.First
            select (measured, half.Second.Drive(measured)),
        ]);

    /// <summary>Null if the car never follows a leader whose speed changes.</summary>
    public static CrossValidatedFit? Of(IEnumerable<(PlatoonLog Log, int Place)> places)
    {
        FollowingSegment[] In(Func<PlatoonLog, Range> steps) =>
            [.. places.SelectMany(each => each.Log.Segments(each.Place, steps(each.Log)))];
        return In(_ => ..) is var whole && Tells(whole)
            ? new CrossValidatedFit(whole, [In(log => log.Halves[0]), In(log => log.Halves[1])])
            : null;
    }

    private static bool Tells(FollowingSegment[] segments) => segments.Any(each => PlatoonLog.Swings(each.LeaderSpeed));

    private static FollowingError? ErrorOf((FollowingSegment Measured, FollowingSegment Simulated)[] pairs)
    {
        double Rms(Func<FollowingSegment, double[]> measured, Func<FollowingSegment, double[]> guess) =>
            pairs
                .SelectMany(pair => measured(pair.Measured).Zip(guess(pair.Simulated), (one, other) => one - other))
                .RootMeanSquare();
        return pairs.Length == 0
            ? null
            : new FollowingError(
                Rms(each => each.Speed, each => each.Speed),
                Rms(each => each.Spacing, each => each.Spacing),
                Rms(each => each.Speed, each => each.LeaderSpeed)
            );
    }
}
