using ArzCoSim.Input;
using ArzCoSim.Metrics;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>The longest tried delay up to which a law halves a metric of uncontrolled traffic, at that delay and all shorter.</summary>
/// <remarks>A delay with a run that did not complete does not hold: the runs that are left may be the lucky ones.</remarks>
/// <param name="Label">The law, and the values of the other keys.</param>
/// <param name="Metric">What is halved.</param>
/// <param name="Margin">By the mean over seeds, s; null if it fails at the shortest delay.</param>
/// <param name="Surely">The same, by the upper end of the paired 95 % interval.</param>
/// <param name="Possibly">The same, by its lower end.</param>
/// <param name="FailsAt">The next delay tried; null if it held at all of them.</param>
/// <param name="LacksRuns">Whether it fails there for lack of completed runs.</param>
internal sealed record DelayMargin(
    string Label,
    Metric Metric,
    double? Margin,
    double? Surely,
    double? Possibly,
    double? FailsAt,
    bool LacksRuns
)
{
    private const double Halved = 0.5;

    /// <summary>The label with its keys and units, for a sentence.</summary>
    public string Description { get; init; } = Label;

    public string Text =>
        FailsAt is null
            ? $"{Margin} s or more"
            : $"{(Margin is null ? "none" : $"{Margin} s")} ({(LacksRuns ? "runs did not complete" : "it fails")} at {FailsAt} s)";

    public string Range =>
        Possibly is null && Surely is null ? "" : $"{(Surely is null ? "none" : $"{Surely} s")} to {Possibly} s";

    /// <summary>A margin for each case whose law uses the link. There is none if the runs lack the metric.</summary>
    public static List<DelayMargin> Of(SweepResults results, Metric metric)
    {
        int axis = results.Index.Axes.ToList().FindIndex(each => SweepPlan.IsDelay(each.Key));
        if (axis < 0 || !results.MetricNames.Contains(metric))
        {
            return [];
        }

        return
        [
            .. from cell in results.Cells
            where cell.Reference is { IsUncontrolled: true } && !Parse.IsUnset(DelayOf(cell))
            group cell by string.Join('\n', OtherValues(cell)) into cells
            let known = cells.FirstOrDefault(cell => cell.Traits is not null)
            where known?.Traits is { UsesLink: true }
            select Of(
                string.Join(", ", OtherValues(known).Prepend(known.Law).Distinct()),
                metric,
                [.. cells.Select(cell => (Delay: Parse.Time()(DelayOf(cell)), cell)).OrderBy(point => point.Delay)]
            ) with
            {
                Description = string.Join(", ", Described(known).Prepend(known.Law).Distinct()),
            },
        ];

        Scalar DelayOf(SweepCell cell) => new(cell.Values[axis]!, default);

        IEnumerable<string> Described(SweepCell cell) =>
            results.Index.Axes.Select((each, i) => each.Describe(cell.Values[i]!)).Where((_, i) => i != axis);

        IEnumerable<string?> OtherValues(SweepCell cell) => cell.Values.Where((_, i) => i != axis);
    }

    /// <summary>Writes margins.csv, if there are any. The columns without a prefix are those of the speed std.</summary>
    public static void WriteTable(SweepResults results, string path)
    {
        List<DelayMargin> ofSpeedStd = Of(results, MetricSet.SpeedStd),
            ofWaves = Of(results, MetricSet.Waves);
        if (ofSpeedStd.Count == 0)
        {
            return;
        }

        string[] columns = ["margin_s", "margin_low_s", "margin_high_s", "fails_at_s"];
        using var table = new Table(
            path,
            ["case", .. columns, "metric", .. columns.Select(column => $"wave_{column}")]
        );
        foreach ((int i, DelayMargin margin) in ofSpeedStd.Index())
        {
            table.Write([margin.Label, .. Cells(margin), margin.Metric.Name, .. Cells(ofWaves.ElementAtOrDefault(i))]);
        }

        static Cell[] Cells(DelayMargin? margin) => [margin?.Margin, margin?.Surely, margin?.Possibly, margin?.FailsAt];
    }

    private static DelayMargin Of(string label, Metric metric, List<(double Delay, SweepCell Cell)> curve)
    {
        // The metric must also fall, since half of nothing is no gain.
        int Held(Func<Estimate, double?> excess) =>
            curve
                .TakeWhile(point =>
                    point.Cell.Unfinished == 0
                    && point.Cell.Difference(metric) is { Mean: < 0 }
                    && point.Cell.Difference(metric, Halved) is { } over
                    && excess(over) <= 0
                )
                .Count();

        double? DelayAt(int i) => i >= 0 && i < curve.Count ? curve[i].Delay : null;

        int held = Held(excess => excess.Mean);
        return new DelayMargin(
            label,
            metric,
            DelayAt(held - 1),
            DelayAt(Held(excess => excess.High) - 1),
            DelayAt(Held(excess => excess.Low) - 1),
            DelayAt(held),
            held < curve.Count && (curve[held].Cell.Unfinished > 0 || curve[held].Cell.Reference!.Runs.Count == 0)
        );
    }
}
