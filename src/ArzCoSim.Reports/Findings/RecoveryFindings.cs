using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Reports;

/// <summary>Says what a law borrowed, since a longer gap calms traffic by itself.</summary>
internal static class RecoveryFindings
{
    /// <param name="subject">The law, as the sentence names it.</param>
    /// <param name="runs">Its runs, whose means are told.</param>
    public static IEnumerable<string> Of(string subject, IEnumerable<StoredRun> runs)
    {
        StoredRun[] lent = [.. runs.Where(run => run.Summary.Loan is not null)];
        if (lent.Length == 0)
        {
            yield break;
        }

        yield return Mean(MetricSet.MostBorrowed) == 0
            ? $"Under {subject}, no gap was borrowed."
            : $"Under {subject}, up to {Mean(MetricSet.MostBorrowed):0.00} s of gap was borrowed, for {Mean(MetricSet.BorrowedTime):0} s in all. "
                + $"In the scored time {Mean(MetricSet.MeanBorrowed):0.00} s was still out on average.";

        double Mean(Metric metric) => lent.Average(run => run[metric] ?? 0);
    }
}
