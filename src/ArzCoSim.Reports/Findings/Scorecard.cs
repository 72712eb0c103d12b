using ArzCoSim.Metrics;
using ArzCoSim.Studies.Scorecards;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports;

/// <summary>One law in one case, against no control.</summary>
/// <param name="Cell">Its runs.</param>
/// <param name="Changes">Of each judged metric, with corrected intervals.</param>
internal sealed record Score(SweepCell Cell, List<Change> Changes)
{
    public string Case => Cell.Values[0]!;

    public string Law => Cell.Values[1]!;

    public IEnumerable<Metric> Harms =>
        Changes.Where(change => change.Outcome == Outcome.Harm).Select(change => change.Metric);

    /// <summary>What a reader of any of its numbers must know besides.</summary>
    public IEnumerable<string> Caveats =>
        new[]
        {
            Cell.Unfinished > 0 ? $"{Cell.Unfinished} run(s) did not complete" : null,
            FailSafe is { Leans: true } use
                ? $"leans on the fail-safe ({use.Interventions:0} interventions a run)"
                : null,
        }.OfType<string>();

    public FailSafeUse? FailSafe => FailSafeUse.Of(Cell.Runs.Values);

    public Change? this[Metric metric] => Changes.Find(change => change.Metric == metric);
}

/// <summary>A scorecard's folder, read back and judged.</summary>
/// <remarks>Each law's intervals are corrected for its own number of tests, so its column does not depend on the laws beside it.</remarks>
internal sealed class Scorecard
{
    public Scorecard(SweepResults results)
    {
        Results = results;
        Scores =
        [
            .. from cell in results.Cells
            where cell.Values[1] != results.Index.Axes[1].Values[0]
            select new Score(cell, Change.Judged(cell, MetricSet.Waves)),
        ];
        Dictionary<string, double> risks = Scores
            .GroupBy(score => score.Law)
            .ToDictionary(
                law => law.Key,
                law =>
                    Estimate.CorrectedRisk(law.SelectMany(score => score.Changes).Select(change => change.Difference))
            );
        Scores = Scores.ConvertAll(score =>
            score with
            {
                Changes = score.Changes.ConvertAll(change => change.At(risks[score.Law])),
            }
        );
    }

    public SweepResults Results { get; }

    public ScorecardFacts Facts => Results.Index.Scorecard!;

    public List<Score> Scores { get; }

    public IEnumerable<string> Laws => Scores.Select(score => score.Law).Distinct();

    /// <summary>A row for each case, with a score for each law.</summary>
    public IEnumerable<IGrouping<string, Score>> Rows => Scores.GroupBy(score => score.Case);

    public static bool IsIn(string folder) => SweepIndex.Load(folder).Scorecard is not null;

    public static Scorecard Load(string folder) => new(SweepResults.Load(folder));

    /// <summary>The geometric mean of a law's ratios over the cases; null unless each case has one.</summary>
    public double? MeanRatio(string law, Metric metric)
    {
        double?[] ratios = [.. Scores.Where(score => score.Law == law).Select(score => score[metric]?.Ratio)];
        return Array.TrueForAll(ratios, ratio => ratio > 0)
            ? Math.Exp(ratios.Average(ratio => Math.Log(ratio!.Value)))
            : null;
    }
}
