using ArzCoSim.Roads;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>One car of a log. Its arrays have a value for each <see cref="Drive.Step"/>, and NaN in holes.</summary>
/// <param name="Name">The same in every log of that car on that setting.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Spacing">Bumper to bumper to the car ahead, m. It is NaN too while a person drives.</param>
internal sealed record LoggedCar(string Name, double[] Speed, double[] Spacing);

/// <summary>A stretch of time in which a car follows another, and nothing is missing.</summary>
internal sealed record FollowingSegment(double[] LeaderSpeed, double[] Speed, double[] Spacing);

/// <summary>Cars that drove in a row, from the front to the back.</summary>
internal sealed record PlatoonLog(string Name, IReadOnlyList<LoggedCar> Cars)
{
    private const double ShortestSpan = 10; // s
    private const double LeastSwing = 0.2; // m/s of std
    private const double RadarRange = 150; // m; with its leader farther away, a car just holds its set speed

    // For each follower, and each step.
    private readonly bool[][] leaderChanges = [.. Cars.Zip(Cars.Skip(1), LeaderChanges.Find)];

    public int Steps => Cars[0].Speed.Length;

    public Range[] Halves => [0..(Steps / 2), (Steps / 2)..];

    /// <summary>Whether a speed changes enough for the car behind to show its gains.</summary>
    public static bool Swings(double[] speed) =>
        speed.Where(double.IsFinite).PopulationStandardDeviation() >= LeastSwing;

    /// <summary>Whether anything is logged of a car's speed and of its leader's.</summary>
    public bool HasFollower(int car) =>
        Cars[car].Speed.Any(double.IsFinite) && Cars[car - 1].Speed.Any(double.IsFinite);

    /// <summary>When a car gets another leader, s.</summary>
    public IEnumerable<double> LeaderChangeTimes(int car) =>
        from step in Enumerable.Range(0, Steps)
        where leaderChanges[car - 1][step] && (step == 0 || !leaderChanges[car - 1][step - 1])
        select (step + (leaderChanges[car - 1].Skip(step).TakeWhile(jumps => jumps).Count() / 2)) * Drive.Step;

    /// <summary>What is known of one car behind its leader within some of the steps.</summary>
    public IEnumerable<FollowingSegment> Segments(int car, Range steps) =>
        from span in WholeSpans(car, car, steps)
        select new FollowingSegment(Cars[car - 1].Speed[span], Cars[car].Speed[span], Cars[car].Spacing[span]);

    /// <summary>One car as models drive it, each within its own steps. Where there is none, it has a hole.</summary>
    public LoggedCar Simulate(int car, IEnumerable<(Range Steps, Follower? Model)> models)
    {
        double[] Holes() => [.. Enumerable.Repeat(double.NaN, Steps)];
        var simulated = new LoggedCar(Cars[car].Name, Holes(), Holes());
        foreach ((Range steps, Follower? model) in models.Where(each => each.Model is not null))
        {
            foreach ((Range span, FollowingSegment measured) in WholeSpans(car, car, steps).Zip(Segments(car, steps)))
            {
                FollowingSegment driven = model!.Drive(measured);
                driven.Speed.CopyTo(simulated.Speed.AsSpan(span));
                driven.Spacing.CopyTo(simulated.Spacing.AsSpan(span));
            }
        }

        return simulated;
    }

    /// <summary>The spans of steps in which some followers keep their leaders, and all is known of them.</summary>
    public IEnumerable<Range> WholeSpans(int first, int last, Range steps)
    {
        bool IsKnown(int step) =>
            Enumerable
                .Range(first, last - first + 1)
                .All(car =>
                    double.IsFinite(Cars[car - 1].Speed[step] + Cars[car].Speed[step])
                    && Cars[car].Spacing[step] <= RadarRange
                    && !leaderChanges[car - 1][step]
                );

        int start = steps.Start.GetOffset(Steps),
            end = steps.End.GetOffset(Steps);
        for (int step = start; step <= end; step++)
        {
            if (step == end || !IsKnown(step))
            {
                if ((step - start) * Drive.Step >= ShortestSpan)
                {
                    yield return start..step;
                }

                start = step + 1;
            }
        }
    }
}
