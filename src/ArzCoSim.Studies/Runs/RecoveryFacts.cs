using ArzCoSim.Control;
using ArzCoSim.Metrics;

namespace ArzCoSim.Studies.Runs;

/// <summary>What <c>controller.recovery</c> added to the mean gap.</summary>
/// <param name="StartS">When control started.</param>
/// <param name="IntervalS">The time between values.</param>
/// <param name="GapS">The loan at the end of each interval. It starts at 0, and moves evenly between values.</param>
internal sealed record RecoveryFacts(double StartS, double IntervalS, IReadOnlyList<double> GapS)
{
    /// <summary>Null if the run could borrow nothing.</summary>
    public static RecoveryFacts? Of(FieldController controller) =>
        controller.Recovery.Decisions.Count == 0
            ? null
            : new(Clock.Seconds(controller.Settings.StartMs), RecoveryGap.Interval, controller.Recovery.Decisions);

    /// <summary>The loan (s) in the middle of each second between two times (s).</summary>
    public IEnumerable<(double Time, double Gap)> Between(double from, double until) =>
        Enumerable
            .Range(0, (int)Math.Max(until - from, 0))
            .Select(second => from + second + 0.5)
            .Select(time =>
                (
                    time,
                    time >= StartS && time - StartS < GapS.Count * IntervalS ? RecoveryGap.At(GapS, time - StartS) : 0
                )
            );

    /// <summary>Sets the loan's metrics, which are null for a run that could borrow nothing. The times are in s.</summary>
    public static void Score(RecoveryFacts? loan, double measureFrom, double end, MetricSet metrics)
    {
        double[]? Gaps(double from) => loan?.Between(from, end).Select(point => point.Gap).DefaultIfEmpty().ToArray();
        metrics[MetricSet.MostBorrowed] = Gaps(0)?.Max();
        metrics[MetricSet.BorrowedTime] = Gaps(0)?.Count(gap => gap > 0);
        metrics[MetricSet.MeanBorrowed] = Gaps(measureFrom)?.Average();
    }
}
