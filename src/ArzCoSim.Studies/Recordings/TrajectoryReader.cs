using ArzCoSim.Estimation;
using ArzCoSim.Identification;
using ArzCoSim.Input.Tables;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Studies.Recordings;

/// <summary>Streams trajectories, from a table or from SUMO's FCD output, through the controller's estimator.</summary>
internal sealed class TrajectoryReader(
    Experiment experiment,
    string path,
    Warnings warnings,
    CancellationToken cancellation
)
{
    // These first points are held back, since they must tell the sampling step before any can be summed.
    private const int HeadPoints = 200_000;
    private const double FarthestPosition = 1e8; // m

    private readonly EstimatorSettings estimator = LoopReader.ReadEstimator(experiment);
    private readonly List<TrackPoint> head = [];
    private Snapshots? snapshots;
    private FcdRoad? fcd;
    private long incomplete;

    /// <summary>The rows that gave a vehicle's place.</summary>
    public long Points { get; private set; }

    /// <summary>Its columns and units, for people.</summary>
    public string Reading { get; private set; } = "SUMO's FCD output, in s, m and m/s";

    private static RecordedKeys Recorded => Keys.Recorded;

    public Recording Read()
    {
        RecordedKeys.Refuse(
            experiment,
            [Recorded.Density, Recorded.DensityUnit.Key, Recorded.Spacing],
            "the fields of trajectories come from the estimator, so this would have no effect"
        );
        var source = new TableSource(path, warnings);
        List<string> laneNames = source.Opening is ['<', ..] ? ReadXml() : ReadTable(new TableFile(source));
        if (Points == 0)
        {
            throw new InputException(
                $"{path}: it has no vehicle{(fcd is null ? "" : " on the stretch. Check recorded.network and scenario.stretch")}."
            );
        }

        Snapshots summed = snapshots ?? Start();
        (Road road, double start) = fcd is null ? RoadOf(summed.Extents) : (fcd.Road, 0);
        Recording recording = Named(() => summed.Estimate(road, start, estimator, laneNames));
        Warn(
            summed.IsThinned,
            $"to stay within {Recording.MostCells} places times instants, its fields are {summed.Period:0.##} s apart"
        );
        Warn(summed.Repeats > Points / 1000, "it gives some vehicles twice at one instant. They count once");
        Warn(incomplete > 0, $"{incomplete} row(s) without a time, a position or a speed are left out");
        if (experiment.Get(Recorded.Lanes) is > 1 and var lanes)
        {
            RecordedKeys.Refuse(
                experiment,
                laneNames.Count > 1 ? [Recorded.Lanes] : [],
                $"{path} tells its lanes apart, so each gets its own field. Remove this key"
            );
            recording = recording.Select(
                (_, frame) => frame with { Density = [.. frame.Density!.Select(value => value / lanes)] }
            );
        }

        return recording with
        {
            Lanes = [.. recording.Lanes.OrderBy(lane => lane.Name, StringComparer.Ordinal)],
        };
    }

    // FNV-1a: a name of any length in eight bytes.
    private static long NumberOf(ReadOnlySpan<char> name)
    {
        ulong hash = 14695981039346656037;
        foreach (char c in name)
        {
            hash = (hash ^ c) * 1099511628211;
        }

        return (long)hash;
    }

    private List<string> ReadXml()
    {
        RecordedKeys.Refuse(
            experiment,
            [Recorded.IsReversed, .. Recorded.OfTables],
            "it applies to tables, not to SUMO's FCD output"
        );
        Recorded.SpeedUnit.SizeIn(experiment, path, "m/s");
        double time = double.NaN;
        SumoXml.Read(path, xml =>
        {
            if (xml.Reader.Depth == 0)
            {
                fcd =
                    xml.Name == "fcd-export"
                        ? new FcdRoad(experiment, path, estimator)
                        : throw new InputException(
                            $"{xml.Place}: this is <{xml.Name}>, not the <fcd-export> that SUMO's --fcd-output writes."
                        );
            }
            else if (xml.Name == "timestep")
            {
                time = SumoXml.ParseTime(xml.Required("time"))
                    ?? throw new InputException($"{xml.Place}: the time is not a number.");
            }
            else if (
                xml.Name == "vehicle"
                && fcd!.Place(xml.Required("lane"), xml.Number("pos")) is (int lane, double position)
            )
            {
                Add(new TrackPoint(NumberOf(xml.Required("id")), time, lane, position, xml.Number("speed")));
            }
        });
        return fcd!.LaneNames;
    }

    private List<string> ReadTable(TableFile table)
    {
        var columns = new TableColumns(experiment, table, hasVehicles: true);
        fcd = columns.IsFcd ? new FcdRoad(experiment, path, estimator) : null;
        RecordedKeys.Refuse(experiment, fcd is null ? [Recorded.Network] : [], "it applies to SUMO's FCD output only");
        Reading = $"{columns}";
        var directions = new TravelDirections();
        foreach (TrackPoint point in PointsOf(columns, without: []))
        {
            Add(point);
            directions.Add(point);
        }

        // Only the whole table shows which way each vehicle goes, so one that has both ways is read again.
        HashSet<long> oncoming = fcd is null ? FindOncoming(directions) : [];
        if (oncoming.Count > 0 || directions.HasNegativeSpeeds)
        {
            (snapshots, Points, incomplete) = (null, 0, 0);
            head.Clear();
            int sign = directions.HasNegativeSpeeds ? -1 : 1;
            foreach (TrackPoint point in PointsOf(columns, oncoming))
            {
                Add(point with { Speed = sign * point.Speed });
            }
        }

        return fcd?.LaneNames ?? columns.LaneNames;
    }

    private IEnumerable<TrackPoint> PointsOf(TableColumns columns, HashSet<long> without)
    {
        foreach (RowReader row in columns.Rows())
        {
            long vehicle = NumberOf(columns.VehicleIn(row));
            if (without.Contains(vehicle))
            {
                continue;
            }

            double written = columns.PositionIn(row);
            if (
                (fcd is null ? (columns.LaneIn(row), written) : fcd.Place(columns.LaneNameIn(row), written))
                is not
                (int lane, double position)
            )
            {
                continue;
            }

            if (columns.VehicleIn(row).IsEmpty)
            {
                throw row.Error("the row names no vehicle.");
            }

            yield return Math.Abs(position) > FarthestPosition
                ? throw row.Error($"a position of {position:g3} m is on no road.")
                : new TrackPoint(vehicle, columns.Time.Read(row), lane, position, columns.Speed.Read(row));
        }
    }

    private HashSet<long> FindOncoming(TravelDirections directions)
    {
        const int FarMore = 50;
        HashSet<long> oncoming = directions.FindOncoming();
        bool isReversed = experiment.Get(Recorded.IsReversed);
        string turn = $"Set {Recorded.IsReversed.Name} to {(isReversed ? "false" : "true")}";
        if (oncoming.Count > FarMore * directions.Onward)
        {
            throw new InputException($"{path}: its vehicles move against its positions. {turn}.");
        }

        Warn(
            oncoming.Count > 0,
            $"it holds two directions, as of two carriageways. The {directions.Onward} vehicles whose positions {(isReversed ? "fall" : "rise")} are used, "
                + $"and {oncoming.Count} that go the other way are left out. {turn} to use those"
        );
        return oncoming;
    }

    private void Add(TrackPoint point)
    {
        cancellation.ThrowIfCancellationRequested();
        if (double.IsNaN(point.Time + point.Position + point.Speed))
        {
            incomplete++;
            return;
        }

        Points++;
        if (snapshots is null)
        {
            head.Add(point);
            snapshots = head.Count == HeadPoints ? Start() : null;
            return;
        }

        try
        {
            snapshots.Add(point);
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }

    private Snapshots Start()
    {
        TrackPoint[] sorted = [.. head.OrderBy(point => point.Vehicle).ThenBy(point => point.Time)];
        (TrackPoint From, TrackPoint To)[] moves =
        [
            .. sorted
                .Zip(sorted.Skip(1))
                .Where(pair => pair.First.Vehicle == pair.Second.Vehicle && pair.Second.Time > pair.First.Time + 1e-4),
        ];
        if (moves.Length == 0)
        {
            throw new InputException(
                $"{path}: no vehicle appears at two times. Check {Recorded.Columns[Column.Vehicle].Name} and {Recorded.Columns[Column.Time].Name}."
            );
        }

        // In a shuffled table most of a vehicle's points in the head are several steps apart.
        double shortest = moves.Select(move => move.To.Time - move.From.Time).Quantile(0.01);
        moves = Array.FindAll(moves, move => move.To.Time - move.From.Time <= 1.5 * shortest);
        double step = Math.Round(moves.Select(move => move.To.Time - move.From.Time).Median(), 4);
        if (fcd is null)
        {
            RequireSpeedsToMatchMotion(moves);
        }

        var started = new Snapshots(
            step,
            head[0].Time,
            experiment.Get(Recorded.Interval) ?? experiment.Get(Keys.Period),
            fcd?.Grid.Spacing ?? estimator.Cell,
            fcd is { Grid.IsRing: true } ? fcd.Grid : null
        );
        head.ForEach(point => started.Add(point));
        head.Clear();
        return started;
    }

    // Time, position and speed say one thing twice, which shows a wrong unit at once.
    private void RequireSpeedsToMatchMotion((TrackPoint From, TrackPoint To)[] moves)
    {
        double ratio = moves
            .Where(move => Math.Abs(move.From.Speed) > 1)
            .Select(move => Math.Abs(TravelDirections.DistanceOverSpeeds(move.From, move.To)))
            .DefaultIfEmpty(1)
            .Median();
        if (ratio is < 0.8 or > 1.25)
        {
            throw new InputException(
                $"{path}: its vehicles move {ratio:0.###} times as far as their speeds say, so a unit or a column is wrong. "
                    + $"Check {Recorded.SpeedUnit.Key.Name}, {Recorded.PositionUnit.Key.Name}, {Recorded.TimeUnit.Key.Name} and {Recorded.Columns[Column.Position].Name}. It was read with {Reading}."
            );
        }
    }

    private (Road Road, double Start) RoadOf(List<LaneExtent> seen)
    {
        double cell = estimator.Cell,
            start = cell * Math.Round(seen.Min(lane => lane.Start) / cell),
            length = Math.Max((cell * Math.Round(seen.Max(lane => lane.End) / cell)) - start, 2 * cell);
        return (
            new Road(
                length,
                IsRing: false,
                [
                    .. seen.Select(lane =>
                        lane.Start <= lane.End ? new LaneExtent(lane.Start - start, lane.End - start) : default
                    ),
                ]
            ),
            start
        );
    }

    private T Named<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }

    private void Warn(bool isSo, string what)
    {
        if (isSo)
        {
            warnings.Add($"{path}: {what}.");
        }
    }
}
