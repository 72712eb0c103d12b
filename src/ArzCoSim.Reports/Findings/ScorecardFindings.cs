using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Scorecards;

namespace ArzCoSim.Reports;

/// <summary>Says of each law where it calmed the traffic and where it did harm.</summary>
internal static class ScorecardFindings
{
    private static readonly Metric[] Overall = [MetricSet.Waves, MetricSet.ModelFuel];

    public static Findings Of(Scorecard card) =>
        new(
            [.. card.Laws.Select(law => Judge(card, law))],
            [
                new FindingTable(
                    ["waves over no control", .. card.Laws],
                    [
                        .. card.Rows.Select(row =>
                            (string[])
                                [
                                    row.Key,
                                    .. row.Select(score =>
                                        Text(score[MetricSet.Waves])
                                        + (score.Harms.Any() ? " harm" : "")
                                        + (score.FailSafe is { Leans: true } ? " fail-safe" : "")
                                    ),
                                ]
                        ),
                        .. Overall.Select(metric =>
                            (string[])
                                [
                                    $"{metric.Label}, geometric mean",
                                    .. card.Laws.Select(law => $"{card.MeanRatio(law, metric):0.00}"),
                                ]
                        ),
                    ]
                ),
            ],
            [.. SweepFindings.Warnings(card.Results)]
        )
        {
            Setting = Setting(card),
        };

    /// <summary>A ratio, or a count in full, since a share of a few events misleads.</summary>
    public static string Value(Change? change) =>
        change is null ? "no score"
        : change.Metric.Unit.Length > 0 && change.Ratio is { } ratio ? Digits(change, ratio)
        : $"{change.Before:0.#} to {change.After:0.#}";

    /// <summary>Of the ratio, or for a count of its change. Empty on one seed.</summary>
    public static string Interval(Change? change) =>
        change is null or { IsOfOneSeed: true } ? ""
        : change.Metric.Unit.Length > 0 && change.RatioInterval is var (low, high)
            ? $"({Digits(change, low)} to {Digits(change, high)})"
        : $"(± {change.Difference.HalfWidth:0.#})";

    /// <summary>All that a citation of the scores needs.</summary>
    public static string Setting(Scorecard card)
    {
        ScorecardFacts facts = card.Facts;
        List<RunSummary> runs = [.. card.Results.Runs.Select(each => each.Run?.Summary).OfType<RunSummary>()];
        int[] seeds = [.. card.Results.Index.Runs.Select(run => run.Seed).Distinct().Order()];
        string[] drives = [.. facts.Cases.SelectMany(each => each.Drives).Distinct()],
            synthetic =

            [
                .. card
                    .Scores.Where(score =>
                        score.Cell.Runs.Values.Any(run =>
                            run.Summary is { Road.HoldsPlatoon: true, Setting.LeaderFile: null }
                        )
                    )
                    .Select(score => score.Case)
                    .Distinct(),
            ];
        string[] parts =
        [
            $"Suite {facts.SuiteVersion}, {(facts.Cases.Count < facts.SuiteSize ? $"only {facts.Cases.Count} of its" : "all")} {facts.SuiteSize} cases",
            seeds.Length > 1 ? $"Seeds {seeds[0]} to {seeds[^1]}" : $"Seed {seeds[0]}",
            Verdicts.And(runs.Select(run => run.SumoVersion).OfType<string>().Distinct()),
            drives.Length > 0 ? $"Recorded drives: {Verdicts.And(drives)}" : "",
            synthetic.Length == 0 ? ""
            : drives.Length > 0 ? $"The drive is synthetic in {Verdicts.And(synthetic)}"
            : "The drives are synthetic, not recorded",
            facts.Settings.Count > 0 ? $"Changed from the suite: {string.Join(", ", facts.Settings)}" : "",
        ];
        return string.Join(' ', parts.Where(part => part.Length > 0).Select(part => $"{part}."));
    }

    // Two decimals would show a small gain or harm as 1.00.
    private static string Digits(Change change, double ratio) =>
        change.Outcome is Outcome.Gain or Outcome.Harm && Math.Abs(change.Share) < 0.02
            ? $"{ratio:0.000}"
            : $"{ratio:0.00}";

    private static string Text(Change? change) => $"{Value(change)} {Interval(change)}".TrimEnd();

    private static string Judge(Scorecard card, string law)
    {
        List<Score> scores = card.Scores.FindAll(score => score.Law == law);
        List<Change> waves = [.. scores.Select(score => score[MetricSet.Waves]).OfType<Change>()];
        if (waves.Count == 0)
        {
            return $"There is no verdict on {Verdicts.Named(law)}: it has no completed run beside no control.\n";
        }

        int calmer = waves.Count(change => change.Outcome == Outcome.Gain),
            harmful = scores.Count(score => score.Harms.Any());
        bool isOneSeed = waves.Exists(change => change.IsOfOneSeed);
        string clearly = isOneSeed ? "" : "clearly ";
        string effect =
            calmer + harmful == 0
            && !scores.Exists(score => score.Changes.Exists(change => change.Outcome == Outcome.Gain))
                ? $"made no clear difference in any of {waves.Count} case(s)"
                : $"{clearly}calmed the traffic in {calmer} of {waves.Count} case(s), and did {(harmful > 0 ? $"harm in {harmful}" : "no clear harm")}";
        IEnumerable<string> means =
            from metric in Overall
            let ratio = card.MeanRatio(law, metric)
            where ratio is not null
            select $"{metric.Label} {ratio:0.00}";
        IEnumerable<string> harms =
            from score in scores
            from metric in score.Harms
            group score.Case by metric into harm
            select $"Harm to {harm.Key.Label}: {Verdicts.And(harm)}.";
        string[] caveats =
        [
            .. Listed("It leaned on the fail-safe, with these interventions a run", score =>
                score.FailSafe is { Leans: true } use ? $"{use.Interventions:0}" : null
            ),
            .. Listed("Runs did not complete", score => score.Cell.Unfinished > 0 ? $"{score.Cell.Unfinished}" : null),
        ];
        string overall = Verdicts.And(means) is { Length: > 0 } both ? $"Geometric mean over the cases: {both}. " : "";
        return $"Against no control{(isOneSeed ? ", on one seed," : ",")} {Verdicts.Named(law)} {effect}.\n"
            + (overall + string.Join(' ', harms.Concat(caveats))).TrimEnd();

        string[] Listed(string title, Func<Score, string?> count) =>
            Verdicts.And(
                scores.Where(score => count(score) is not null).Select(score => $"{score.Case} ({count(score)})")
            )
                is { Length: > 0 } cases
                ? [$"{title}: {cases}."]
                : [];
    }
}
