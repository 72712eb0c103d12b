using ArzCoSim.Studies.Scorecards;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>Writes a sweep's tables: one row a run, one row a combination and metric, and the delay margins.</summary>
internal static class SweepTables
{
    public const string Results = "results.csv",
        Summary = "summary.csv",
        Margins = "margins.csv";

    public static readonly string[] FileNames =
    [
        Results,
        Summary,
        Margins,
        ScorecardFacts.CsvFile,
        ScorecardFacts.LatexFile,
    ];

    public static void Write(SweepResults results)
    {
        string[] keys = [.. results.Index.Axes.Select(axis => axis.Key)];
        List<string> metrics = results.MetricNames;
        ResultsTable.Write(results, Path.Combine(results.Folder, Results));
        string[] columns =
        [
            "metric",
            "seeds",
            "mean",
            "mean_low",
            "mean_high",
            "reference",
            "ratio",
            "difference",
            "difference_low",
            "difference_high",
        ];
        using (var table = new Table(Path.Combine(results.Folder, Summary), [.. keys, .. columns]))
        {
            foreach (SweepCell cell in results.Cells)
            {
                foreach (string metric in metrics)
                {
                    (Estimate? mean, Estimate? change) = (cell.Mean(metric), cell.Difference(metric));
                    table.Write([
                        .. cell.Values,
                        metric,
                        mean?.Count ?? 0,
                        mean?.Mean,
                        mean?.Low,
                        mean?.High,
                        cell.Reference is { IsUncontrolled: true } ? "none" : cell.Reference?.Label,
                        cell.Ratio(metric),
                        change?.Mean,
                        change?.Low,
                        change?.High,
                    ]);
                }
            }
        }

        DelayMargin.WriteTable(results, Path.Combine(results.Folder, Margins));
    }
}
