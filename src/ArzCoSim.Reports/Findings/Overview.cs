using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports;

/// <summary>The tables at the top of a comparison or a sweep. Every number in them is a mean over seeds.</summary>
internal static class Overview
{
    public static string Heading(Metric metric) =>
        metric.Unit.Length > 0 ? $"{metric.Label}, {metric.Unit}" : metric.Label;

    /// <summary>How calm each case was, then what that cost. Two tables fit a terminal where one would not.</summary>
    public static IEnumerable<FindingTable> Of(SweepResults results)
    {
        Metric lead = results.Lead;
        List<SweepCell> cells = [.. results.Baselines, .. results.Cells];
        List<Metric> others =
        [
            .. MetricSet.Catalogue.Where(metric =>
                metric != lead
                && metric.Standing >= Standing.Shown
                && cells.Exists(cell => cell.IsRelevant(metric) && cell.Mean(metric) is not null)
            ),
        ];
        yield return Table([
            Mean(lead),
            ("ratio", cell => $"{cell.Ratio(lead):0.00}"),
            ("change, 95% interval", cell => Interval(cell.Difference(lead))),
            .. others.Where(metric => !metric.IsJudged).Select(Mean),
            ("harm to", cell => Harms(cell, lead) is { Length: > 0 } harms ? harms
                : cell.Reference is null ? ""
                : "nothing clear"),
        ]);
        if (others.Exists(metric => metric.IsJudged))
        {
            yield return Table([.. others.Where(metric => metric.IsJudged).Select(Mean)]);
        }

        FindingTable Table((string Heading, Func<SweepCell, string> Text)[] columns) =>
            new(
                [
                    .. results.Index.Axes.Select(axis => results.IsComparison ? "law" : axis.Key),
                    .. columns.Select(column => column.Heading),
                ],
                [
                    .. cells.Select(cell =>
                        (string[])[.. Case(results, cell), .. columns.Select(column => column.Text(cell))]
                    ),
                ]
            );
    }

    public static FindingTable Of(List<DelayMargin> margins) =>
        new(
            ["case", "still halved", "delay margin", "95% range"],
            [
                .. margins.Select(margin =>
                    (string[])[margin.Description, margin.Metric.Label, margin.Text, margin.Range]
                ),
            ]
        );

    private static (string, Func<SweepCell, string>) Mean(Metric metric) =>
        (metric.Unit.Length > 0 ? Heading(metric) : $"{metric.Label} a run", cell =>
            metric.Format(cell.Mean(metric)?.Mean)
        );

    private static string Interval(Estimate? change) =>
        change is null ? "" : Verdicts.Signed(change.Mean) + (change.HalfWidth is { } width ? $" ± {width:0.00}" : "");

    private static string Harms(SweepCell cell, Metric lead) =>
        string.Join(
            ", ",
            Change
                .Judged(cell, lead)
                .Where(change => change.Outcome == Outcome.Harm)
                .Select(change => change.Metric.Label)
                .Concat(cell.Unfinished > 0 ? [$"{cell.Unfinished} run(s) did not complete"] : [])
        );

    // A baseline has no value on some axes. It says "none" under the law, or else under the first of them.
    private static IEnumerable<string> Case(SweepResults results, SweepCell cell)
    {
        int named = Math.Max(results.AxisOf(Keys.Law.Name), cell.Values.ToList().IndexOf(null));
        return cell.Values.Select((value, i) => value ?? (i == named ? "none" : ""));
    }
}
