using ArzCoSim.Reports.Figures;
using ArzCoSim.Reports.Stored;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports.Pages;

/// <summary>The report of a sweep, or of a comparison, which is a sweep over the law alone.</summary>
internal static class SweepPage
{
    public static Page Build(string folder)
    {
        var results = SweepResults.Load(folder);
        string subject = results.IsComparison
            ? "the laws compared"
            : $"a sweep of {string.Join(", ", results.Index.Axes.Select(axis => axis.Key))}";
        var page = new Page(folder, $"{results.Index.Name}: {subject}", SweepFindings.Of(results));
        List<SweepCell> completed = results.Cells.FindAll(cell => cell.Runs.Count > 0);
        if (results.IsComparison && completed.Count > 0)
        {
            AddSideBySide(page, completed);
            page.Heading("Over all seeds");
            page.Add(SweepFigures.Differences(completed, results.Lead));
        }
        else if (completed.Count > 0)
        {
            page.Heading("Curves and maps");
            page.Add(SweepFigures.Curves(results));
            page.Add(SweepFigures.Maps(results));
        }

        page.Heading("Settings");
        page.Paragraph(
            $"{SweepTables.Results} has a row for each run, and {SweepTables.Summary} every metric with its interval. "
                + "Each run's folder has its settings; 'arzcosim report FOLDER' makes its own report. This command made the runs:"
        );
        page.Code(results.Index.Command);
        return page;
    }

    private static void AddSideBySide(Page page, List<SweepCell> cells)
    {
        int seed = cells
            .SelectMany(cell => cell.Runs.Keys)
            .CountBy(each => each)
            .OrderBy(each => (-each.Value, each.Key))
            .First()
            .Key;
        List<(string Label, StoredRun Run, List<LaneMaps> Lanes)> runs =
        [
            .. cells
                .Where(cell => cell.Runs.ContainsKey(seed))
                .Select(cell => (cell.Label, cell.Runs[seed], LaneMaps.Load(cell.Runs[seed].Folder))),
        ];
        ColourScale speeds = MapFigures.SpeedScale(runs.SelectMany(run => run.Lanes));
        page.Heading($"Side by side, on seed {seed}");
        page.Add(MapFigures.SideBySide(runs, speeds));
        Replay.Add(
            page,
            [.. runs.Select(run => (run.Label, run.Run.Summary, StoredTable.Samples(run.Run.Folder)))],
            speeds
        );
        page.Add(
            RunFigures.SpeedStd(
                runs.Select(run => (run.Label, StoredTable.Series(run.Run.Folder))),
                runs[0].Run.Summary.Control,
                $"The standard deviation of speed on seed {seed}."
            )
        );
        foreach ((int i, var run) in runs.Index())
        {
            page.Add(CarFigure.Of(run.Run, $"one-car-{i + 1}"));
        }

        RecoveryFigure.Of(runs.Select(run => (run.Label, run.Run.Summary))).ToList().ForEach(page.Add);
    }
}
