using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Metrics;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Runs;

/// <summary>Writes fields.csv and series.csv, thinned so that a long or large run stays a few megabytes.</summary>
internal sealed class FieldRecorder
{
    private const double FieldRows = 250_000,
        SeriesRows = 4000,
        PointsAlongRoad = 400;
    private const double FinestSpacing = 10,
        FinestInterval = 2; // m, s

    private readonly Table fields,
        series;
    private readonly double spacing;
    private readonly long fieldEveryMs,
        seriesEveryMs;

    public FieldRecorder(RunFolder folder, Experiment experiment, Road road, long periodMs, long durationMs)
    {
        fields = folder.OpenTable(RunFolder.Fields, "time_s", "lane", "x_m", "density_vpkm", "speed_mps", "gap_s");
        series = folder.OpenTable(
            RunFolder.Series,
            "time_s",
            "vehicles",
            "speed_mean_mps",
            "speed_std_mps",
            "time_gap_mean_s",
            "horizon_s"
        );
        spacing = experiment.Get(Keys.FieldSpacing) ?? Math.Max(FinestSpacing, road.Length / PointsAlongRoad);
        double interval = experiment.Get(Keys.FieldInterval)
            ?? Math.Max(
                FinestInterval,
                Math.Ceiling(Clock.Seconds(durationMs) * road.LaneLength / spacing / FieldRows)
            );
        fieldEveryMs = Clock.RoundUp(Clock.Milliseconds(interval), periodMs);
        seriesEveryMs = Clock.RoundUp((long)Math.Ceiling(durationMs / SeriesRows), periodMs);
    }

    public bool WantsFields(long timeMs) => timeMs % fieldEveryMs == 0;

    public bool WantsSeries(long timeMs) => timeMs % seriesEveryMs == 0;

    public void WriteField(long timeMs, int lane, LaneField field, GapProfile commanded)
    {
        // Every lane keeps the same nodes of the whole stretch's grid.
        Grid grid = field.Grid;
        int stride = Math.Max(1, (int)Math.Round(spacing / grid.Spacing)),
            offset = (int)Math.Round(grid.Start / grid.Spacing);
        for (int i = (stride - (offset % stride)) % stride; i < grid.Count; i += stride)
        {
            double x = grid.PositionOf(i);
            fields.Write(
                Clock.Seconds(timeMs),
                lane,
                Cell.Rounded(x, 2),
                Cell.Rounded(1000 * field.Density[i], 2),
                Cell.Rounded(field.Density[i] >= LaneField.EmptyBelow ? field.Speed[i] : null, 3),
                Cell.Rounded(
                    commanded.Grid.Interpolate(commanded.Engagement, x) > 1e-6
                        ? commanded.Grid.Interpolate(commanded.Gap, x)
                        : null,
                    3
                )
            );
        }
    }

    public void WriteSeries(long timeMs, Moments speed, Moments gap, double horizon) =>
        series.Write(
            Clock.Seconds(timeMs),
            Cell.Rounded(speed.Weight, 2),
            Cell.Rounded(speed.Mean, 4),
            Cell.Rounded(speed.Deviation, 4),
            Cell.Rounded(gap.Mean, 4),
            Cell.Rounded(horizon, 3)
        );
}
