using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Reports;

/// <summary>How much of a law's safety was the fail-safe's doing, as the mean of some runs.</summary>
/// <param name="Interventions">In a run.</param>
/// <param name="Share">Of the time that cars were under a command.</param>
internal sealed record FailSafeUse(double Interventions, double Share)
{
    private const double LeaningShare = 0.01;

    public bool Leans => Share >= LeaningShare;

    public string Size => $"{Interventions:0.#} intervention(s) a run, {100 * Share:0.0}% of the time under command";

    /// <summary>Null if it never stepped in.</summary>
    public static FailSafeUse? Of(IEnumerable<StoredRun> runs)
    {
        double Mean(Metric metric) => runs.Average(run => run[metric]) ?? 0;

        var use = new FailSafeUse(Mean(MetricSet.Interventions), Mean(MetricSet.InterventionShare));
        return use.Interventions > 0 || use.Share > 0 ? use : null;
    }
}
