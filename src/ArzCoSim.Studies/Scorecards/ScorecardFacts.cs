namespace ArzCoSim.Studies.Scorecards;

/// <param name="Name">Its name in the suite.</param>
/// <param name="Description">One sentence.</param>
/// <param name="Drives">The names of the recorded drives that its leader follows, in turn by seed.</param>
internal sealed record CaseFacts(string Name, string Description, IReadOnlyList<string> Drives);

/// <summary>What sweep.json holds of a scorecard besides its runs.</summary>
/// <param name="SuiteVersion">Of the suite that was run.</param>
/// <param name="SuiteSize">How many cases that suite has.</param>
/// <param name="Cases">Those that were run.</param>
/// <param name="Settings">What the user set in the cases, as KEY=VALUE.</param>
internal sealed record ScorecardFacts(
    int SuiteVersion,
    int SuiteSize,
    IReadOnlyList<CaseFacts> Cases,
    IReadOnlyList<string> Settings
)
{
    public const string CaseAxis = "case",
        CsvFile = "scorecard.csv",
        LatexFile = "scorecard.tex";
}
