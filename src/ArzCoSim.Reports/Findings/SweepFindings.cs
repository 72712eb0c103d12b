using ArzCoSim.Metrics;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports;

/// <summary>Says whether control helped, by how much, at what cost and how surely. The words follow from the numbers.</summary>
internal static class SweepFindings
{
    // A change below this share is reported as none, however sure it is.
    private const double Negligible = 0.02;

    public static Findings Of(SweepResults results)
    {
        List<FindingTable> tables = [Overview(results)];
        List<DelayMargin> margins = DelayMargin.Of(results);
        if (margins.Count > 0)
        {
            tables.Add(
                new FindingTable(
                    ["case", "delay margin", "95% range"],
                    [.. margins.Select(margin => (string[])[margin.Label, margin.Text, margin.Range])]
                )
            );
        }

        List<string> sentences = [.. results.IsComparison ? Compare(results) : Survey(results, margins)];
        return new Findings(
            sentences.Count > 0 ? sentences : ["There is no pair of completed runs to compare."],
            tables,
            [.. Warnings(results)]
        );
    }

    /// <summary>One cell against its reference, in a sentence.</summary>
    public static string? Verdict(SweepCell cell, string subject)
    {
        if (cell.Difference(MetricSet.SpeedStd) is not { } change || cell.Ratio(MetricSet.SpeedStd) is not { } ratio)
        {
            return null;
        }

        string effect =
            Math.Abs(ratio - 1) < Negligible ? "made practically no difference"
            : change.HalfWidth is null
                ? ratio < 1 ? "calmed the traffic on this one seed"
                    : "made the traffic rougher on this one seed"
            : !change.IsClear ? "made no clear difference"
            : ratio < 1 ? "calmed the traffic"
            : "did harm: it made the traffic rougher";
        effect +=
            ratio < 1 - Negligible
            && Math.Min(cell.Ratio(MetricSet.SpeedMean) ?? 1, cell.Ratio(MetricSet.Flow) ?? 1) < 1 - Negligible
                ? ", and slowed it"
                : "";
        string sureness = change.HalfWidth is null
            ? ""
            : $"; 95% interval of the change {Signed(change.Low)} to {Signed(change.High)} m/s over {change.Count} seeds";
        double own = cell.Mean(MetricSet.SpeedStd)!.Mean;
        string added = cell.Difference(MetricSet.Collisions) is { Mean: > 0 } collisions
            ? $" It added {collisions.Mean:0.#} collision(s) a run."
            : "";
        return $"Against {ReferenceName(cell)}, {subject} {effect}. The speed std went from {own - change.Mean:0.00} to {own:0.00} m/s ({Percent(ratio)}{sureness}). "
            + $"Mean speed changed by {Percent(cell.Ratio(MetricSet.SpeedMean))} and flow by {Percent(cell.Ratio(MetricSet.Flow))}.{added}";
    }

    private static string ReferenceName(SweepCell cell) =>
        cell.Reference!.Law == "none" ? "no control" : $"'{cell.Reference.Label}'";

    private static IEnumerable<string> Compare(SweepResults results)
    {
        SweepCell? predictor = results.Cells.Find(cell => cell.Law == "predictor"),
            matched = results.Cells.Find(cell => cell.Law == "matched");
        IEnumerable<SweepCell> told = predictor?.Reference is not null ? [predictor] : results.Cells;
        foreach (
            string verdict in told.Select(cell =>
                    Verdict(cell, cell == predictor ? "the predictor" : $"'{cell.Label}'")
                )
                .OfType<string>()
        )
        {
            yield return verdict;
        }

        if (predictor?.Ratio(MetricSet.SpeedStd) is not null && matched?.Ratio(MetricSet.SpeedStd) is { } ratio)
        {
            yield return $"A fixed gap equal to its mean gap changed the speed std by {Percent(ratio)}.";
        }
    }

    private static IEnumerable<string> Survey(SweepResults results, List<DelayMargin> margins)
    {
        List<SweepCell> compared = results.Cells.FindAll(cell => cell.Ratio(MetricSet.SpeedStd) is not null);
        if (compared.Count == 0)
        {
            yield break;
        }

        int Count(Func<double, bool> test) =>
            compared.Count(cell =>
                test(cell.Ratio(MetricSet.SpeedStd)!.Value)
                && cell.Difference(MetricSet.SpeedStd) is { IsClear: true } or { HalfWidth: null }
            );
        (int calmer, int rougher) = (Count(ratio => ratio <= 1 - Negligible), Count(ratio => ratio >= 1 + Negligible));
        SweepCell best = compared.MinBy(cell => cell.Ratio(MetricSet.SpeedStd))!,
            worst = compared.MaxBy(cell => cell.Ratio(MetricSet.SpeedStd))!;
        yield return $"Against {ReferenceName(best)}, the traffic was calmer in {calmer} of {compared.Count} cases, rougher in {rougher}, and not clearly different in {compared.Count - calmer - rougher}. "
            + $"The speed std changed by {Percent(best.Ratio(MetricSet.SpeedStd))} at best ({best.Label}) and {Percent(worst.Ratio(MetricSet.SpeedStd))} at worst ({worst.Label}).";
        if (margins.Count is > 0 and <= 4)
        {
            yield return $"The longest delay at which the speed std is still halved: {string.Join("; ", margins.Select(margin => $"{margin.Text} for {margin.Label}"))}.";
        }
    }

    private static FindingTable Overview(SweepResults results) =>
        new(
            [
                .. results.Index.Axes.Select(axis => results.IsComparison ? "law" : axis.Key),
                "speed std, m/s",
                "ratio",
                "change, 95% interval",
                "mean speed, m/s",
                "flow, veh/h",
                "mean gap, s",
                "collisions",
            ],
            [
                .. results
                    .Baselines.Concat(results.Cells)
                    .Select(cell =>
                        (string[])
                            [
                                .. cell.Values.Select(
                                    (value, i) =>
                                        value
                                        ?? (
                                            i
                                            == Math.Max(
                                                results.AxisOf("controller.law"),
                                                cell.Values.ToList().IndexOf(null)
                                            )
                                                ? "none"
                                                : ""
                                        )
                                ),
                                $"{cell.Mean(MetricSet.SpeedStd)?.Mean:0.000}",
                                $"{cell.Ratio(MetricSet.SpeedStd):0.00}",
                                cell.Difference(MetricSet.SpeedStd) is { } change
                                    ? Signed(change.Mean) + (change.HalfWidth is { } width ? $" ± {width:0.00}" : "")
                                    : "",
                                $"{cell.Mean(MetricSet.SpeedMean)?.Mean:0.000}",
                                $"{cell.Mean(MetricSet.Flow)?.Mean:0}",
                                $"{cell.Mean(MetricSet.TimeGapMean)?.Mean:0.000}",
                                $"{cell.Runs.Values.Sum(run => run[MetricSet.Collisions]):0}",
                            ]
                    ),
            ]
        );

    private static IEnumerable<string> Warnings(SweepResults results)
    {
        if (results.Unfinished > 0)
        {
            string? cause = results
                .Runs.Select(each => each.Run?.Summary.Error)
                .FirstOrDefault(error => error is not null);
            yield return $"{results.Unfinished} of {results.Runs.Count} runs did not complete and are left out.{(cause is null ? "" : $" The first cause: {cause}")}";
        }

        if (results.Index.Runs.DistinctBy(run => run.Seed).Count() == 1)
        {
            yield return "A single seed cannot tell an effect from chance. Use --seeds 8 or more.";
        }

        // Warnings that differ only in their numbers are one kind, shown by its first run.
        var kinds = results
            .Runs.SelectMany(each => (each.Run?.Summary.Warnings ?? []).Select(text => (each.Entry, Text: text)))
            .GroupBy(warning => ArzCoSim.Warnings.KindOf(warning.Text));
        foreach (var kind in kinds)
        {
            (SweepEntry entry, string text) = kind.First();
            yield return kind.Count() == results.Runs.Count && kind.All(warning => warning.Text == text)
                ? text
                : $"In {kind.Count()} of {results.Runs.Count} runs, such as {string.Join(", ", entry.Values.OfType<string>().DefaultIfEmpty("none"))} on seed {entry.Seed}: {text}";
        }
    }

    private static string Signed(double? value) => $"{value:+0.00;-0.00;0.00}";

    private static string Percent(double? ratio) =>
        ratio is null ? "an unknown share" : $"{100 * (ratio - 1):+0.0;-0.0;0.0}%";
}
