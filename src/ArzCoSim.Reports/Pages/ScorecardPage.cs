using ArzCoSim.Metrics;
using ArzCoSim.Studies.Scorecards;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports.Pages;

/// <summary>The report of a scorecard: cases by laws. A sign and a word mark each outcome, so none rests on colour.</summary>
internal static class ScorecardPage
{
    public static Page Build(string folder)
    {
        var card = Scorecard.Load(folder);
        ScorecardTables.Write(card);
        Findings findings = ScorecardFindings.Of(card);
        var page = new Page(folder, "Scorecard", new Findings([], [], []) { Setting = findings.Setting });
        page.Paragraph(
            "Each cell has the waves under a law over those with no control on the same seeds, with its interval: below 1 is calmer. "
                + "✓ marks a clear gain in that number, and ▲ a harm to any judged metric."
        );
        AddTable(page, card, MetricSet.Waves, score => score.Harms);
        page.Heading("Verdicts");
        page.AddSentences(findings.Sentences);
        foreach (Metric metric in MetricSet.Catalogue.Where(metric => metric != MetricSet.Waves && Moved(card, metric)))
        {
            page.Heading(
                $"{char.ToUpperInvariant(metric.Label[0])}{metric.Label[1..]}, "
                    + (metric.Unit.Length > 0 ? "over no control" : "a run, without and with the law")
            );
            AddTable(page, card, metric, score => score.Harms.Where(harm => harm == metric));
        }

        page.Heading("The cases");
        page.Markup($"<dl>{string.Concat(card.Facts.Cases.Select(Describe))}</dl>");
        page.Heading("Method and settings");
        page.Paragraph(
            "The intervals are 95% intervals of paired differences, widened for the number of cases and metrics on which each law is tested "
                + "(Benjamini and Hochberg). Any rise in collisions is a harm, and a rise in spacing only beyond the rise in speed. "
                + $"{ScorecardFacts.CsvFile} has every number, {ScorecardFacts.LatexFile} the first table, and {SweepTables.Results} each run. "
                + $"To run a case alone: arzcosim compare {Suite.ExperimentName(card.Facts.Cases[0].Name)}. This command made the runs:"
        );
        page.Code(card.Results.Index.Command);
        page.AddWarnings(findings.Warnings);
        return page;
    }

    private static bool Moved(Scorecard card, Metric metric) =>
        card.Scores.Exists(score => score[metric] is { Outcome: not Outcome.Unchanged });

    private static string Describe(CaseFacts facts) =>
        $"<dt>{Page.Escape(facts.Name)}</dt><dd>{Page.Escape(facts.Description)}"
        + (
            facts.Drives.Count > 0
                ? Page.Escape($" The seeds take these drives in turn: {string.Join(", ", facts.Drives)}.")
                : ""
        )
        + "</dd>";

    private static void AddTable(Page page, Scorecard card, Metric metric, Func<Score, IEnumerable<Metric>> harms)
    {
        IEnumerable<string> rows =
            from row in card.Rows
            where row.Any(score => score.Cell.IsRelevant(metric))
            select $"<tr><th scope=\"row\">{Page.Escape(row.Key)}</th>{string.Concat(row.Select(score => Cell(score, metric, [.. harms(score)])))}</tr>";
        page.Markup(
            "<div class=\"scroll\"><table class=\"scores\"><thead><tr><th>case</th>"
                + string.Concat(card.Laws.Select(law => $"<th scope=\"col\">{Page.Escape(law)}</th>"))
                + $"</tr></thead><tbody>{string.Concat(rows)}</tbody></table></div>"
        );
    }

    private static string Cell(Score score, Metric metric, Metric[] harms)
    {
        Change? change = score[metric];
        bool isGain = change?.Outcome == Outcome.Gain;
        string style =
            harms.Length > 0 ? "harm"
            : isGain ? "gain"
            : "plain";
        string[] notes =
        [
            ScorecardFindings.Interval(change),
            harms.Length == 0 ? ""
            : metric == MetricSet.Waves ? $"▲ harm: {string.Join(", ", harms.Select(harm => score[harm]!.Brief))}"
            : "▲ harm",
            .. metric == MetricSet.Waves ? score.Caveats : [],
        ];
        return $"<td class=\"{style}\"><b>{(isGain ? "✓ " : "")}{Page.Escape(score.Cell.IsRelevant(metric) ? ScorecardFindings.Value(change) : "")}</b>"
            + string.Concat(notes.Where(note => note.Length > 0).Select(note => $"<small>{Page.Escape(note)}</small>"))
            + "</td>";
    }
}
