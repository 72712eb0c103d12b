using System.Text;
using ArzCoSim.Metrics;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Scorecards;

namespace ArzCoSim.Reports;

/// <summary>Writes a scorecard as CSV, with every judged metric, and as a LaTeX table of the waves.</summary>
internal static class ScorecardTables
{
    public static void Write(Scorecard card)
    {
        WriteCsv(card, Path.Combine(card.Results.Folder, ScorecardFacts.CsvFile));
        ResultFolder.WriteAtomically(
            Path.Combine(card.Results.Folder, ScorecardFacts.LatexFile),
            Encoding.UTF8.GetBytes(Latex(card))
        );
    }

    private static void WriteCsv(Scorecard card, string path)
    {
        using var table = new Table(
            path,
            "case",
            "law",
            "metric",
            "ratio",
            "ratio_low",
            "ratio_high",
            "outcome",
            "mean",
            "uncontrolled_mean",
            "seeds",
            "suite"
        );
        foreach (Score score in card.Scores)
        {
            if (score.Changes.Count == 0)
            {
                table.Write(
                    score.Case,
                    score.Law,
                    MetricSet.Waves.Name,
                    "",
                    "",
                    "",
                    "no_score",
                    "",
                    "",
                    0,
                    card.Facts.SuiteVersion
                );
            }

            foreach (Change change in score.Changes)
            {
                table.Write(
                    score.Case,
                    score.Law,
                    change.Metric.Name,
                    change.Ratio,
                    change.RatioInterval?.Low,
                    change.RatioInterval?.High,
                    $"{change.Outcome}".ToLowerInvariant(),
                    change.After,
                    change.Before,
                    change.Difference.Count,
                    card.Facts.SuiteVersion
                );
            }
        }
    }

    // It needs no package. The intervals have rows of their own, so that more laws fit a page.
    private static string Latex(Scorecard card)
    {
        static string Row(IEnumerable<string> cells) => $@"{string.Join(" & ", cells)} \\";

        string[] lines =
        [
            @"\begin{table}",
            @"\centering\scriptsize\setlength{\tabcolsep}{3pt}",
            @"\caption{ArzCoSim scorecard: the waves over those with no control, with intervals that are corrected for the number of comparisons. "
                + @"Bold is calmer. $^\dagger$ marks a harm to any judged metric, and $^\ddagger$ a law that leans on the fail-safe or lacks runs. "
                + $"{Escape(ScorecardFindings.Setting(card))}}}",
            $@"\begin{{tabular}}{{l{new string('c', card.Laws.Count())}}}",
            @"\hline",
            Row(["case", .. card.Laws.Select(Escape)]),
            @"\hline",
            .. card.Rows.SelectMany(row =>
                (string[])[Row([Escape(row.Key), .. row.Select(LatexCell)]), Row(["", .. row.Select(LatexInterval)])]
            ),
            @"\hline",
            Row(["geometric mean", .. card.Laws.Select(law => $"{card.MeanRatio(law, MetricSet.Waves):0.00}")]),
            @"\hline",
            @"\end{tabular}",
            @"\end{table}",
            "",
        ];
        return string.Join('\n', lines);
    }

    private static string LatexCell(Score score)
    {
        Change? waves = score[MetricSet.Waves];
        string value = ScorecardFindings.Value(waves);
        return (waves?.Outcome == Outcome.Gain ? $@"\textbf{{{value}}}" : value)
            + (score.Harms.Any() ? @"$^\dagger$" : "")
            + (score.Caveats.Any() ? @"$^\ddagger$" : "");
    }

    private static string LatexInterval(Score score) =>
        score[MetricSet.Waves]?.RatioInterval is var (low, high) ? $"[{low:0.00}, {high:0.00}]" : "";

    private static string Escape(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
                    '\\' => @"\textbackslash{}",
                    '~' => @"\textasciitilde{}",
                    '^' => @"\textasciicircum{}",
                    '<' or '>' or '|' => $"${c}$",
                    _ when char.IsControl(c) => " ",
                    _ => $"{c}",
                }
            )
        );
}
