using ArzCoSim.Estimation;
using ArzCoSim.Input;
using ArzCoSim.Metrics;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.Network;
using Grpc.Core;

namespace ArzCoSim.Grpc;

/// <summary>Converts between the contract's messages and our own types, checking all that a client sends.</summary>
internal static class Wire
{
    private const double LongestRoad = 1e6,
        ShortestRoad = 20,
        FurthestOutside = 1e4; // m

    public static double Within(double value, double min, double max, string name, string? vehicle = null) =>
        value >= min && value <= max ? value : throw OutOfRange(value, min, max, name, vehicle);

    public static Experiment Configure(
        Experiment experiment,
        IDictionary<string, string> settings,
        ServerOptions server
    ) =>
        settings.Count > ServerOptions.MostSettings
        || settings.Any(setting => setting.Key.Length + setting.Value.Length > Yaml.LargestFile)
            ? throw CallLimiter.TooMuch($"a call takes at most {ServerOptions.MostSettings} settings of 1 MB each")
            : server
                .Laws.Aggregate(experiment, (known, law) => known.WithNewLaw(law))
                .With(
                    settings
                        .OrderBy(setting => setting.Key, StringComparer.Ordinal)
                        .Select(setting =>
                            Assignment.FromArgument($"{setting.Key}={setting.Value}", "setting", server.Root)
                        )
                );

    public static void RequireFewCells(Road road, EstimatorSettings estimator)
    {
        if (
            Math.Max(road.Lanes.Sum(lane => road.IsRing ? road.Length : lane.End - lane.Start), road.Length)
                / estimator.Cell
            > ServerOptions.MostCells
        )
        {
            throw CallLimiter.TooMuch(
                $"the road has more than {ServerOptions.MostCells} cells. Use a longer estimator.cell"
            );
        }
    }

    public static Stretch Read(V1.Road road)
    {
        if (road.Lanes.Count > ServerOptions.MostLanes)
        {
            throw CallLimiter.TooMuch($"a road has at most {ServerOptions.MostLanes} lanes");
        }

        double length = Within(road.LengthM, ShortestRoad, LongestRoad, "road.length_m");
        LaneExtent[] lanes =
        [
            .. road
                .Lanes.Select(
                    (lane, i) =>
                        new LaneExtent(
                            Within(lane.StartM, -FurthestOutside, length - 1, $"road.lanes[{i}].start_m"),
                            Within(
                                lane.EndM,
                                Math.Max(lane.StartM, 0) + 1,
                                length + FurthestOutside,
                                $"road.lanes[{i}].end_m"
                            )
                        )
                )
                .DefaultIfEmpty(new LaneExtent(0, length)),
        ];
        return road.SumoLanes.CountBy(lane => lane.Id).FirstOrDefault(id => id.Value > 1).Key is { } twice
            ? throw CallLimiter.Invalid($"the SUMO lane {Spelling.Quote(twice)} is described twice")
            : new Stretch(
                new Road(length, road.Ring, lanes),
                [],
                [
                    .. road.SumoLanes.Select(
                        (lane, i) =>
                            new PlacedLane(
                                lane.Id,
                                (int)Within(lane.Lane, 0, lanes.Length - 1, $"road.sumo_lanes[{i}].lane"),
                                Within(lane.StartM, -LongestRoad, LongestRoad, $"road.sumo_lanes[{i}].start_m"),
                                lane.HasScale ? Within(lane.Scale, 0, 100, $"road.sumo_lanes[{i}].scale") : 1
                            )
                    ),
                ]
            );
    }

    public static V1.Road Write(Stretch stretch) =>
        new()
        {
            LengthM = stretch.Road.Length,
            Ring = stretch.Road.IsRing,
            Lanes = { stretch.Road.Lanes.Select(lane => new V1.Lane { StartM = lane.Start, EndM = lane.End }) },
            SumoLanes =
            {
                stretch.Lanes.Select(lane => new V1.SumoLane
                {
                    Id = lane.Id,
                    Lane = (uint)lane.RoadLane,
                    StartM = lane.Start,
                    Scale = lane.Scale,
                }),
            },
        };

    public static V1.LaneField Write(LaneField field) =>
        new()
        {
            StartM = field.Grid.Start,
            SpacingM = field.Grid.Spacing,
            DensityVpm = { field.Density },
            SpeedMps = { field.Speed },
        };

    public static Dictionary<string, double> Write(MetricSet metrics) =>
        metrics
            .Where(metric => metric.Value is not null)
            .ToDictionary(metric => metric.Key, metric => metric.Value!.Value);

    /// <summary>One list of values for each field, each as long as its field and within a range.</summary>
    public static double[][] ReadByNode(
        IEnumerable<IReadOnlyList<double>> lanes,
        LaneField[] fields,
        double min,
        double max,
        string name
    )
    {
        double[][] values = [.. lanes.Select(lane => lane.Select(value => Within(value, min, max, name)).ToArray())];
        return values.Select(lane => lane.Length).SequenceEqual(fields.Select(field => field.Grid.Count))
            ? values
            : throw CallLimiter.Invalid(
                $"{name} needs {fields.Length} lane(s) with {string.Join(", ", fields.Select(field => field.Grid.Count))} nodes"
            );
    }

    private static RpcException OutOfRange(double value, double min, double max, string name, string? vehicle) =>
        CallLimiter.Invalid(
            $"{(vehicle is null ? "" : $"vehicle {Spelling.Quote(vehicle)}: ")}{name} is {value}, but must be a number from {min} to {max}"
        );
}
