using ArzCoSim.Identification;
using ArzCoSim.Input.Tables;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Recordings;

/// <summary>Reads a tidy table with a row for each instant, lane and place. A row that is missing is a hole.</summary>
internal sealed class FieldTableReader
{
    // How far from its place in an even series a time or a position may lie, in steps.
    private const double Slack = 0.25;

    private readonly string path;
    private readonly List<Row> table = [];
    private readonly List<string> laneNames;
    private readonly bool hasDensity;

    public FieldTableReader(Experiment experiment, string path, Warnings warnings, CancellationToken cancellation)
    {
        this.path = path;
        RecordedKeys keys = Keys.Recorded;
        RecordedKeys.Refuse(
            experiment,
            [keys.Density, keys.Network, keys.Spacing, keys.Interval],
            "a table of fields has its own places, times and densities, so this would have no effect"
        );
        var file = new TableFile(new TableSource(path, warnings));
        var columns = new TableColumns(experiment, file, hasVehicles: false);
        int lanes = experiment.Get(keys.Lanes);
        foreach (RowReader cells in columns.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            var row = new Row(
                columns.Time.Read(cells),
                columns.PositionIn(cells),
                columns.LaneIn(cells),
                (float)columns.Speed.Read(cells),
                (float)(columns.Density?.Read(cells) / lanes ?? double.NaN),
                cells.Line
            );
            if (double.IsNaN(row.Time + row.Position))
            {
                throw cells.Error("the row has no time or no position. Mend or remove it.");
            }

            if (table.Count == Recording.MostCells)
            {
                throw cells.Error($"the table has more than the limit of {Recording.MostCells} rows.");
            }

            table.Add(row);
        }

        (laneNames, hasDensity) = (columns.LaneNames, table.Exists(row => row.Density > 0));
        Reading = $"{columns}";
        IsEstimated = file.Layout.Header is ["time_s", "lane", "x_m", "density_vpkm", "speed_mps", "gap_s", ..];
    }

    /// <summary>Its columns and units, for people.</summary>
    public string Reading { get; }

    /// <summary>Whether this is a run's fields.csv, which has been through the estimator's kernel already.</summary>
    public bool IsEstimated { get; }

    public Recording Read(Warnings warnings)
    {
        double[] times = [.. table.Select(row => row.Time).Distinct().Order()];
        double period = StepOf(times, "instants");
        if (!IsEven(times, period))
        {
            throw new InputException(
                $"{path}: its times are not multiples of one interval, although most are {period:0.###} s apart.{TrajectoryHint}"
            );
        }

        double count = Math.Round((times[^1] - times[0]) / period) + 1;
        if (count > Recording.MostFrames)
        {
            throw new InputException(
                $"{path}: its times span {count:0} intervals of {period:0.###} s, over the limit of {Recording.MostFrames}. Is there a stray time, or is {Keys.Recorded.TimeUnit.Key.Name} wrong?"
            );
        }

        double origin = table.Min(row => row.Position);
        long cells = 0;
        return new Recording(
            period,
            [
                .. table
                    .GroupBy(row => row.Lane)
                    .OrderBy(lane => laneNames[lane.Key], StringComparer.Ordinal)
                    .Select(ReadLane)
                    .OfType<RecordedLane>(),
            ]
        );

        RecordedLane? ReadLane(IGrouping<int, Row> lane)
        {
            double[] places = [.. lane.Select(row => row.Position).Distinct().Order()];
            if (places.Length < 3 && laneNames.Count > 1)
            {
                return null;
            }

            double spacing = StepOf(places, "places"),
                nodes = Math.Round((places[^1] - places[0]) / spacing) + 1;
            if (
                (cells += (long)Math.Min(Math.Max(nodes, places.Length) * times.Length, int.MaxValue))
                > Recording.MostCells
            )
            {
                throw new InputException(
                    $"{path}: its places times its instants are more than the limit of {Recording.MostCells}.{TrajectoryHint}"
                );
            }

            var grid = new Grid(places[0] - origin, spacing, (int)nodes, IsRing: false);
            bool isEven = IsEven(places, spacing);
            if (!isEven)
            {
                warnings.Add(
                    $"{path}: its places are unevenly spaced, so the fields are interpolated to every {spacing:0.#} m."
                );
            }

            var frames = new RecordedFrame?[(int)count];
            foreach (var instant in lane.GroupBy(row => (int)Math.Round((row.Time - times[0]) / period)))
            {
                Row?[] byPlace = Arrange(instant, places);
                frames[instant.Key] = new RecordedFrame(
                    Values(row => row.Speed),
                    hasDensity ? Values(row => row.Density) : null
                );

                float[] Values(Func<Row, float> of)
                {
                    float[] known = Array.ConvertAll(byPlace, row => row is { } given ? of(given) : float.NaN);
                    return isEven ? Snap(known, places, grid) : Interpolate(known, places, grid);
                }
            }

            return new RecordedLane(laneNames[lane.Key], grid, frames);
        }
    }

    private static string TrajectoryHint => $" If its rows are vehicles, give it as {Keys.Recorded.Trajectories.Name}.";

    private static bool IsEven(double[] values, double step) =>
        values.All(value => Math.Abs(Math.IEEERemainder(value - values[0], step)) <= Slack * step);

    private static float[] Snap(float[] known, double[] places, Grid grid)
    {
        float[] values = [.. Enumerable.Repeat(float.NaN, grid.Count)];
        for (int i = 0; i < places.Length; i++)
        {
            values[(int)Math.Round((places[i] - places[0]) / grid.Spacing)] = known[i];
        }

        return values;
    }

    private static float[] Interpolate(float[] known, double[] places, Grid grid) =>
        Array.ConvertAll(
            new Resampler(places, Array.ConvertAll(known, value => (double)value)).Evenly(
                places[0],
                grid.Spacing,
                grid.Count
            ),
            value => (float)value
        );

    // The usual step, refined over the whole span, since each value may have been rounded.
    private double StepOf(double[] values, string what)
    {
        if (values.Length < 3)
        {
            throw new InputException($"{path}: it has only {values.Length} {what}, and a field needs three or more.");
        }

        double[] gaps = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
        double usual = gaps.Order().ElementAt((gaps.Length - 1) / 2),
            step = gaps.Where(gap => Math.Abs(gap - usual) <= Slack * usual).Average();
        return (values[^1] - values[0]) / Math.Round((values[^1] - values[0]) / step);
    }

    private Row?[] Arrange(IEnumerable<Row> instant, double[] places)
    {
        var byPlace = new Row?[places.Length];
        foreach (Row row in instant)
        {
            ref Row? place = ref byPlace[Array.BinarySearch(places, row.Position)];
            if (place is { } earlier && earlier with { Line = row.Line } != row)
            {
                throw new InputException(
                    $"{path}:{row.Line}: line {earlier.Line} has the same time, lane and place, with other values. If they are different lanes, set {Keys.Recorded.Columns[Column.Lane].Name}.{TrajectoryHint}"
                );
            }

            place = row;
        }

        return byPlace;
    }

    private readonly record struct Row(double Time, double Position, int Lane, float Speed, float Density, int Line);
}
