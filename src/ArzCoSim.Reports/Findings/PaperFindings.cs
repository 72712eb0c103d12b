using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Reports;

/// <summary>Our repeat of the paper's simulation beside its claims.</summary>
internal static class PaperFindings
{
    // Shares of the first speed error.
    private const double Settled = 0.02,
        Stable = 0.1;

    public static Findings Of(PaperResults results)
    {
        (Improvement ours, Improvement theirs) = (results.ImprovementPercent, results.PaperImprovementPercent);
        PaperCase predictor = results.Case(PaperResults.Predictor),
            uncompensated = results.Case(PaperResults.Uncompensated);
        double mismatched = Math.Max(
            Late(results.Case(PaperResults.ShortDelay)),
            Late(results.Case(PaperResults.LongDelay))
        );
        double final = predictor.FinalSpeedErrorMps / predictor.FirstSpeedErrorMps;
        return new Findings(
            [
                $"On the paper's own PDE the predictor {(final < Settled ? "removes" : "does not remove")} the wave: the RMS speed error ends at {100 * final:0.0}% of its start, "
                    + $"with gaps from {predictor.MinGapS:0.00} to {predictor.MaxGapS:0.00} s.",
                $"Without compensation the loop {(Late(uncompensated) > Stable ? "keeps oscillating" : "settles too")}, at up to {100 * Late(uncompensated):0}% of the first error in the last 30 s.",
                $"With a true delay of 3 or 5 s, the predictor for 4 s {(mismatched < Stable ? "stays stable" : "does not settle")} (at most {100 * mismatched:0.0}% in the last 30 s).",
            ],
            [
                new FindingTable(
                    ["improvement over open loop", "ours", "paper, Table II"],
                    [
                        ["travel time", $"{ours.TravelTime:0.00}%", $"{theirs.TravelTime}%"],
                        ["fuel", $"{ours.Fuel:0.00}%", $"{theirs.Fuel}%"],
                        ["comfort", $"{ours.Comfort:0.0}%", $"{theirs.Comfort}%"],
                    ]
                ),
                new FindingTable(
                    ["case", "first speed error, m/s", "final, m/s", "gaps, s"],
                    [
                        .. results.Cases.Select(each =>
                            (string[])
                                [
                                    each.Name,
                                    $"{each.FirstSpeedErrorMps:0.000}",
                                    $"{each.FinalSpeedErrorMps:0.0000}",
                                    $"{each.MinGapS:0.00} to {each.MaxGapS:0.00}",
                                ]
                        ),
                    ]
                ),
            ],
            []
        );
    }

    private static double Late(PaperCase run) => run.LateSpeedErrorMps / run.FirstSpeedErrorMps;
}
