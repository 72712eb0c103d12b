using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports;

/// <summary>Says whether control helped, by how much, at what cost and how surely. The words follow from the numbers.</summary>
internal static class SweepFindings
{
    private const int MostMarginsTold = 4;

    public static Findings Of(SweepResults results)
    {
        List<DelayMargin> margins = DelayMargin.Of(results, results.Lead),
            ofSpeedStd = results.Lead == MetricSet.SpeedStd ? [] : DelayMargin.Of(results, MetricSet.SpeedStd);
        List<SweepCell> compared = results.Cells.FindAll(cell => cell.Reference is not null);
        List<string> sentences =
        [
            .. results.IsComparison ? compared.Select(Judge) : Survey(compared, results.Lead),
            .. results.IsComparison
                ? results.Cells.SelectMany(cell => RecoveryFindings.Of(Verdicts.Named(cell.Label), cell.Runs.Values))
                : [],
            .. Margins(margins),
            .. SumoFuel(compared),
        ];
        return new Findings(
            sentences.Count > 0 ? sentences : ["There is no pair of completed runs to compare."],
            [
                .. Overview.Of(results),
                .. margins.Count > 0 ? [Overview.Of([.. margins, .. ofSpeedStd])] : (FindingTable[])[],
            ],
            [.. Warnings(results)]
        )
        {
            Setting = Setting.Of(results.Runs.Select(each => each.Run).OfType<StoredRun>()),
        };
    }

    private static string Judge(SweepCell cell)
    {
        string name = Verdicts.Named(cell.Label);
        string lack =
            cell.Runs.Count == 0 ? "none of its runs completed" : "it has no scored seed in common with its reference";
        return Verdicts.Of(
            cell,
            cell.Traits?.Matches is { } law
                ? $"{name}, a fixed gap equal to the mean gap of {Verdicts.Named(law)},"
                : name
        ) ?? $"There is no verdict on {name}: {lack}.\n";
    }

    /// <summary>For each law, in how many cases it calmed the traffic, and each kind of harm with its worst case.</summary>
    private static IEnumerable<string> Survey(List<SweepCell> cells, Metric lead)
    {
        foreach (var law in cells.Where(cell => cell.Law is not null).GroupBy(cell => cell.Law!))
        {
            var changes = law.SelectMany(cell =>
                    Change.Judged(cell, lead).Select(change => (Cell: cell, Change: change))
                )
                .ToList();
            var calm = changes.FindAll(each => each.Change.Metric == lead);
            string name = Verdicts.Named(law.Key);
            if (calm.Count == 0)
            {
                yield return $"There is no verdict on {name}: it has no completed and scored run beside its reference.\n";
                continue;
            }

            int calmer = calm.Count(each => each.Change.Outcome == Outcome.Gain),
                rougher = calm.Count(each => each.Change.Outcome == Outcome.Harm),
                lacking = law.Count(cell => cell.Unfinished > 0);
            string[] harms =
            [
                .. from each in changes
                where each.Change.Outcome == Outcome.Harm
                group each by each.Change.Metric into harm
                let worst = harm.MaxBy(each => Math.Abs(each.Change.Share))
                select $"{harm.Key.Label} in {harm.Count()} (at worst {worst.Change.Size}, with {worst.Cell.Description})",
            ];
            var (best, least) = (calm.MinBy(each => each.Change.Share), calm.MaxBy(each => each.Change.Share));
            yield return $"Against {Verdicts.ReferenceName(best.Cell)}, the traffic under {name} was calmer in {calmer} of {calm.Count} cases, "
                + $"rougher in {rougher}, and not clearly different in {calm.Count - calmer - rougher}. "
                + (harms.Length > 0 ? $"There was harm to {Verdicts.And(harms)}." : "No case showed a clear harm.")
                + Leaning(law)
                + (lacking > 0 ? $" In {lacking} case(s), runs did not complete." : "")
                + $"\nThe {lead.Label} changed by {best.Change.Size} at best ({best.Cell.Description}) and {least.Change.Size} at worst ({least.Cell.Description}).";
        }
    }

    private static string Leaning(IEnumerable<SweepCell> cells)
    {
        var leaning = (
            from cell in cells
            let use = FailSafeUse.Of(cell.Runs.Values)
            where use is { Leans: true }
            orderby use.Share descending
            select $"{use.Size}, with {cell.Description}"
        ).ToList();
        return leaning.Count > 0
            ? $" It leaned on the fail-safe in {leaning.Count} case(s) (at most {leaning[0]})."
            : "";
    }

    private static IEnumerable<string> Margins(List<DelayMargin> margins)
    {
        if (margins.Count is > 0 and <= MostMarginsTold)
        {
            yield return $"The longest delay at which control still halves the {margins[0].Metric.Label}: "
                + $"{string.Join("; ", margins.Select(margin => $"{margin.Text} for {margin.Description}"))}.";
        }
    }

    // No verdict rests on SUMO's fuel, so a clear rise in it that the verdicts do not show is told apart.
    private static IEnumerable<string> SumoFuel(List<SweepCell> cells)
    {
        var rises =
            from cell in cells
            let sumo = Change.Of(cell, MetricSet.SumoFuel)
            where sumo?.Outcome == Outcome.Harm && Change.Of(cell, MetricSet.ModelFuel)?.Outcome != Outcome.Harm
            orderby sumo.Share descending
            select $"By SUMO's emission model, fuel rose by up to {100 * sumo.Share:0.0}% ({cell.Description}). "
                + "SUMO's default model favours stop-and-go traffic, so verdicts judge fuel by the CIRCLES model alone: see docs/outputs.md.";
        return rises.Take(1);
    }

    public static IEnumerable<string> Warnings(SweepResults results)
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
                : $"In {kind.Count()} of {results.Runs.Count} runs, such as {results.Index.Describe(entry.Values)} on seed {entry.Seed}: {text}";
        }
    }
}
