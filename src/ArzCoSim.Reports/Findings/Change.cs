using ArzCoSim.Metrics;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports;

internal enum Outcome
{
    Unchanged,
    Unclear,
    Gain,
    Harm,

    /// <summary>A rise in spacing that the higher speed accounts for.</summary>
    Explained,
}

/// <summary>How one metric moved from the reference to a cell, over the seeds that both completed.</summary>
/// <param name="Metric">The metric.</param>
/// <param name="Before">The reference's mean.</param>
/// <param name="Difference">The paired differences.</param>
internal sealed record Change(Metric Metric, double Before, Estimate Difference)
{
    // Below this share a change would print as 0.0%.
    private const double Invisible = 0.0005;

    // One seed has no interval, so only a change of this share is called a gain or a harm.
    private const double NotableOnOneSeed = 0.01;

    /// <summary>Of a change in spacing, the part that a higher speed does not explain.</summary>
    public Change? Excess { get; init; }

    public double After => Before + Difference.Mean;

    /// <summary>The change over the reference's mean; infinite if that is zero.</summary>
    public double Share => Difference.Mean == 0 ? 0 : Difference.Mean / Math.Abs(Before);

    /// <summary>The mean over the reference's mean; null if it rose from zero.</summary>
    public double? Ratio => double.IsFinite(Share) ? 1 + Share : null;

    /// <summary>The interval of the change, on the scale of the ratio. No judged metric can be negative.</summary>
    public (double Low, double High)? RatioInterval =>
        Difference is { Low: { } low, High: { } high } && Before > 0
            ? (Math.Max(1 + (low / Before), 0), 1 + (high / Before))
            : null;

    public bool IsOfOneSeed => Difference.HalfWidth is null;

    public bool IsClear => IsOfOneSeed ? Math.Abs(Share) >= NotableOnOneSeed : Difference.IsClear;

    public Outcome Outcome =>
        this switch
        {
            { Metric.Standing: Standing.Grave } when Metric.IsWorse(Difference.Mean) => Outcome.Harm,
            _ when Math.Abs(Difference.Mean) + (IsClear ? 0 : Difference.HalfWidth ?? 0) <= Resolution =>
                Outcome.Unchanged,
            { IsClear: false } => Outcome.Unclear,
            _ when !Metric.IsWorse(Difference.Mean) => Outcome.Gain,
            { Excess.Outcome: not Outcome.Harm } => Outcome.Explained,
            _ => Outcome.Harm,
        };

    /// <summary>A count is told in full, since a share of a few events misleads.</summary>
    public string Size => IsToldInFull ? $"{Before:0.##} to {After:0.##} {UnitOrRun}" : $"{100 * Share:+0.0;-0.0;0.0}%";

    public string Brief => $"{Metric.Label} ({Size})";

    /// <summary>Such as "flow clearly fell by 3.1%".</summary>
    public string Clause =>
        $"{Metric.Label} {(Difference.IsClear ? "clearly " : "")}{(Difference.Mean > 0 ? "rose" : "fell")} "
        + (IsToldInFull ? $"from {Size}" : $"by {100 * Math.Abs(Share):0.0}%")
        + (Excess?.Outcome == Outcome.Harm ? " (more road than its speed explains)" : "");

    private double Resolution => Math.Max(Invisible * Math.Abs(Before), 0.5 * Math.Pow(10, -Metric.Decimals));

    private bool IsToldInFull => Metric.Unit.Length == 0 || Before == 0;

    private string UnitOrRun => Metric.Unit.Length > 0 ? Metric.Unit : "a run";

    /// <summary>The same with intervals of another risk than 5 %.</summary>
    public Change At(double risk) => this with { Difference = Difference.At(risk), Excess = Excess?.At(risk) };

    public static Change? Of(SweepCell cell, Metric metric)
    {
        if (cell.Difference(metric) is not { } difference)
        {
            return null;
        }

        var change = new Change(metric, cell.ReferenceMean(metric), difference);
        return metric == MetricSet.Spacing && cell.ExcessSpacing() is { } excess
            ? change with
            {
                Excess = change with { Difference = excess },
            }
            : change;
    }

    /// <summary>The lead metric's change first, then that of each other judged metric that both have.</summary>
    public static List<Change> Judged(SweepCell cell, Metric lead)
    {
        List<Change> changes =
        [
            .. MetricSet
                .Catalogue.Where(metric => metric.IsJudged && cell.IsRelevant(metric))
                .Prepend(lead)
                .Distinct()
                .Select(metric => Of(cell, metric))
                .OfType<Change>(),
        ];
        return LosesVehicles(changes)
            ? changes.FindAll(change => change.Metric != MetricSet.TotalTime || change.Outcome == Outcome.Harm)
            : changes;
    }

    /// <summary>Whether more vehicles were lost, whose missing time would pass for a gain.</summary>
    public static bool LosesVehicles(List<Change> changes) =>
        changes.Exists(change =>
            (change.Metric == MetricSet.Discarded || change.Metric == MetricSet.Removed)
            && change.Outcome == Outcome.Harm
        );
}
