using ArzCoSim.Reports.Pages;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Sweeps;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Reports;

/// <summary>Makes a results folder's report from what is stored in it, and nothing else.</summary>
internal static class Report
{
    private static readonly (string Marker, Func<string, Page> Build)[] Kinds =
    [
        (RunSummary.FileName, RunPage.Build),
        (SweepIndex.FileName, SweepPage.Build),
        (ValidationResults.FileName, ValidationPage.Build),
        (PaperResults.FileName, PaperPage.Build),
    ];

    /// <summary>Returns the path of report.html.</summary>
    public static string Write(string folder) =>
        Array.Find(Kinds, kind => File.Exists(Path.Combine(folder, kind.Marker))).Build?.Invoke(folder).Save()
        ?? throw new InputException(
            Directory.Exists(folder)
                ? $"{folder}: it has none of {string.Join(", ", Kinds.Select(kind => kind.Marker))}. A run that is still going, or was killed, has no summary."
                : $"{folder}: there is no such folder."
        );
}
