using ArzCoSim.Reports.Pages;
using ArzCoSim.Reports.Stored;
using ArzCoSim.Studies.Followers;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Sweeps;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Reports;

/// <summary>Makes a results folder's report from what is stored in it, and nothing else.</summary>
internal static class Report
{
    private static readonly Kind[] Kinds =
    [
        new(RunSummary.FileName, RunPage.Build, folder =>
            RunFindings.Of(StoredRun.Open(folder), StoredTable.Series(folder))
        ),
        new(SweepIndex.FileName, ScorecardPage.Build, folder => ScorecardFindings.Of(Scorecard.Load(folder)))
        {
            Holds = Scorecard.IsIn,
        },
        new(SweepIndex.FileName, SweepPage.Build, folder => SweepFindings.Of(SweepResults.Load(folder))),
        new(ValidationResults.FileName, RecordedPage.Build, folder => RecordedFindings.Of(RecordedResults.Load(folder)))
        {
            Holds = RecordedResults.IsIn,
        },
        new(ValidationResults.FileName, ValidationPage.Build, folder =>
            ValidationFindings.Of(ValidationResults.Load(folder), folder)
        ),
        new(PaperResults.FileName, PaperPage.Build, folder => PaperFindings.Of(PaperResults.Load(folder))),
        new(AccResults.FileName, AccPage.Build, folder => AccFindings.Of(AccResults.Load(folder))),
    ];

    /// <summary>Returns the path of report.html.</summary>
    public static string Write(string folder) => KindOf(folder).Build(folder).Save();

    /// <summary>What the report says at its top, without making it.</summary>
    public static Findings FindingsOf(string folder) => KindOf(folder).Judge(folder);

    private static Kind KindOf(string folder) =>
        Array.Find(Kinds, kind => File.Exists(Path.Combine(folder, kind.Marker)) && kind.Holds(folder))
        ?? throw new InputException(
            Directory.Exists(folder)
                ? $"{folder}: it has none of {string.Join(", ", Kinds.Select(kind => kind.Marker).Distinct())}. A run that is still going, or was killed, has no summary."
                : $"{folder}: there is no such folder."
        );

    private sealed record Kind(string Marker, Func<string, Page> Build, Func<string, Findings> Judge)
    {
        /// <summary>Tells apart the kinds that share a marker.</summary>
        public Func<string, bool> Holds { get; init; } = _ => true;
    }
}
