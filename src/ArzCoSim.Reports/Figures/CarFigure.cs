using ArzCoSim.Reports.Stored;
using ArzCoSim.Studies.Runs;
using MathNet.Numerics.Statistics;
using ScottPlot;

namespace ArzCoSim.Reports.Figures;

/// <summary>One controlled car: its leader's speed and its own, and the gaps that it was sent and used.</summary>
internal static class CarFigure
{
    private const double Window = 240,
        WindowStep = 20; // s

    /// <summary>A figure with no panels if the run followed no car under control.</summary>
    public static Figure Of(StoredRun run, string name)
    {
        List<Instant> shown = DeepestWaves(
            StoredTable
                .Read(Path.Combine(run.Folder, RunFolder.Car), row => new Instant(
                    row.Number("time_s"),
                    row.Text("vehicle"),
                    row.Number("speed_mps"),
                    row.Number("leader_speed_mps"),
                    row.Number("gap_s")
                ))
                .FindAll(instant => instant.Time >= run.Summary.Control.StartS)
        );
        if (shown is not [var first, .., var last])
        {
            return new Figure(name, "", []);
        }

        var sent = new Dictionary<double, double>();
        StoredTable.ForEach(Path.Combine(run.Folder, RunFolder.Commands), row =>
        {
            if (row.Text("vehicle") == first.Vehicle)
            {
                sent[row.Number("issued_s")] = row.Number("gap_s");
            }
        });
        Plot speeds = Plots.New(Plots.Time, "speed (m/s)"),
            gaps = Plots.New(Plots.Time, "time gap (s)");
        speeds.Line(shown.Select(instant => (instant.Time, instant.LeaderSpeed)), 0, "its leader");
        speeds.Line(shown.Select(instant => (instant.Time, instant.Speed)), 1, "the car");
        if (shown.Exists(instant => sent.ContainsKey(instant.Time)))
        {
            gaps.Line(shown.Select(each => (each.Time, sent.GetValueOrDefault(each.Time, double.NaN))), 6, "gap sent");
        }

        gaps.Line(shown.Select(instant => (instant.Time, instant.Gap)), 2, "gap in use");
        Plot[] panels = [speeds, gaps];
        Array.ForEach(panels, panel => panel.FromZero().WithLegend().Axes.SetLimitsX(first.Time, last.Time));
        return new Figure(
            name,
            $"The car '{first.Vehicle}' under {run.Summary.Law}, where its leader's speed varies most.",
            panels,
            PanelHeight: 260
        );
    }

    private static List<Instant> DeepestWaves(List<Instant> instants) =>
        (
            from car in instants.GroupBy(instant => instant.Vehicle)
            let starts = 1 + (int)(Math.Max(car.Last().Time - car.First().Time - Window, 0) / WindowStep)
            from start in Enumerable.Range(0, starts).Select(i => car.First().Time + (i * WindowStep))
            select car.Where(instant => instant.Time >= start && instant.Time <= start + Window).ToList()
        ).MaxBy(window =>
            window.Count * window.Select(instant => instant.LeaderSpeed).Where(double.IsFinite).PopulationVariance()
        ) ?? [];

    private readonly record struct Instant(double Time, string Vehicle, double Speed, double LeaderSpeed, double Gap);
}
