using ArzCoSim.Metrics;
using ArzCoSim.Reports.Figures;
using ArzCoSim.Reports.Stored;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Reports.Pages;

internal static class RunPage
{
    public static Page Build(string folder)
    {
        var run = StoredRun.Open(folder);
        RunSummary summary = run.Summary;
        List<SeriesPoint> series = StoredTable.Series(folder);
        List<LaneMaps> lanes = LaneMaps.Load(folder);
        var page = new Page(folder, $"{summary.Name}: {summary.Law}, seed {summary.Seed}", RunFindings.Of(run, series));
        if (lanes.Count > 0)
        {
            List<Sample> samples = StoredTable.Samples(folder);
            ColourScale speeds = MapFigures.SpeedScale(lanes);
            page.Heading("Time and space");
            MapFigures.OfRun(summary, lanes).ToList().ForEach(page.Add);
            page.Add(EstimateFigure.Of(run, lanes, speeds));
            page.Add(RunFigures.Trajectories(summary, samples, speeds));
            Replay.Add(page, [(summary.Law, summary, samples)], speeds);
            page.Heading("Traffic and commands");
            page.Add(CarFigure.Of(run, "one-car"));
            page.Add(
                RunFigures.SpeedStd(
                    [(summary.Law, series)],
                    summary.Control,
                    "The standard deviation of speed over the vehicles on the stretch."
                )
            );
            RecoveryFigure.Of([(summary.Law, summary)]).ToList().ForEach(page.Add);
            page.Add(
                new Figure(
                    "fundamental-diagram",
                    "The fundamental diagram, from a sample of the fields.",
                    [
                        RunFigures.FundamentalDiagram(
                            (
                                $"before {summary.Control.StartS} s",
                                lanes.SelectMany(lane => lane.States(0, summary.Control.StartS))
                            ),
                            ("scored time", lanes.SelectMany(lane => lane.States(summary.Control.MeasureFromS)))
                        ),
                    ]
                )
            );
            page.Add(RunFigures.Commands(run));
        }

        page.Heading("All metrics");
        page.Add(
            new FindingTable(
                ["metric", "value", "unit", "better", "in summary.json"],
                [
                    .. from metric in MetricSet.Catalogue
                    where summary.Metrics.ContainsKey(metric)
                    let better = metric.Better == Better.Neither ? "" : $"{metric.Better}".ToLowerInvariant()
                    select (string[])[metric.Label, $"{run[metric]:0.###}", metric.Unit, better, metric.Name],
                ]
            )
        );
        page.Heading("Settings");
        page.Paragraph(
            $"Made by ArzCoSim {summary.ArzcosimVersion} with {summary.SumoVersion ?? "no SUMO"}, on {summary.Road.LengthM:0} m"
                + $"{(summary.Road.Edges.Count > 0 ? $" along the edges {string.Join(", ", summary.Road.Edges.Select(edge => edge.Id))}" : "")}."
        );
        AddHowToRepeat(page, summary.Law);
        string settings = Path.Combine(folder, RunFolder.ExperimentFile);
        page.Code(File.Exists(settings) ? File.ReadAllText(settings) : $"{RunFolder.ExperimentFile} is missing.");
        return page;
    }

    private static void AddHowToRepeat(Page page, string law)
    {
        if (LawName.IsForeign(law))
        {
            page.Paragraph(
                "The law is your own, and this folder does not hold it. To repeat the run, start the program or the command that made it again. It had these settings:"
            );
            return;
        }

        page.Paragraph("In this folder, this command repeats the run:");
        page.Code($"arzcosim run {RunFolder.ExperimentFile}");
    }
}
