using ArzCoSim.Metrics;

namespace ArzCoSim.Identification;

/// <summary>How far replays, started every minute of some tapes, stray from them in the congested places.</summary>
/// <param name="RmsErrors">At each horizon, m/s; null with no data.</param>
/// <param name="Started">The number of replays.</param>
/// <param name="BrokenBy">How many had broken down by each horizon.</param>
internal sealed record ReplayScore(double?[] RmsErrors, int Started, int[] BrokenBy)
{
    private const double TimeBetweenStarts = 60; // s

    /// <param name="tapes">The record.</param>
    /// <param name="horizons">In rising order, s.</param>
    /// <param name="speedsFrom">A replay's speeds at each frame from a first one. They end early if it breaks down.</param>
    public static ReplayScore Of(
        IEnumerable<FieldHistory> tapes,
        double[] horizons,
        Func<FieldHistory, int, IEnumerable<double[]>> speedsFrom
    )
    {
        var squares = new Moments[horizons.Length];
        int[] broken = new int[horizons.Length];
        int started = 0;
        foreach (FieldHistory history in tapes)
        {
            int[] steps = [.. horizons.Select(horizon => (int)Math.Round(horizon / history.Period))];
            double top = history.Frames.Max(frame => frame.Speed.Max());
            for (
                int first = history.Start;
                first + steps[^1] < history.Frames.Count;
                first += Math.Max(1, (int)(TimeBetweenStarts / history.Period)), started++
            )
            {
                List<double[]> speeds = [.. speedsFrom(history, first).Take(steps[^1] + 1)];
                foreach ((int i, int step) in steps.Index())
                {
                    broken[i] += step < speeds.Count ? 0 : 1;
                    foreach ((int node, double truth) in history.Frames[first + step].Speed.Index())
                    {
                        // Leaving a breakdown out would flatter the model, so it counts as the worst speed that the history has room for.
                        double error = step < speeds.Count ? speeds[step][node] - truth : Math.Max(truth, top - truth);
                        squares[i].Add(error * error, history.IsCongested(first + step, node) ? 1 : 0);
                    }
                }
            }
        }

        return new ReplayScore(
            [.. squares.Select(each => each.Mean is { } square ? Math.Sqrt(square) : (double?)null)],
            started,
            broken
        );
    }
}
