using ArzCoSim.Roads;

namespace ArzCoSim.Sumo.Network;

/// <summary>Lays a coordinate along a chain of edges, and joins their lanes into lanes of the road.</summary>
internal sealed class StretchBuilder
{
    private const double ShortestRoad = 20; // m

    private readonly SumoNetwork network;
    private readonly List<LaneExtent> extents = [];
    private readonly List<PlacedLane> lanes = [];
    private readonly List<PlacedEdge> edges = [];
    private readonly List<int> fromTheKerb = [];
    private readonly List<StopLine> stopLines = [];
    private readonly List<Fork> forks = [];
    private double position;

    private StretchBuilder(SumoNetwork network) => this.network = network;

    /// <param name="network">The net.</param>
    /// <param name="choice">The stretch. It is a ring if its last edge leads onto its first.</param>
    /// <param name="margin">How far past each end vehicles are watched, so that the kernel sees no edge there, m.</param>
    public static Stretch Build(SumoNetwork network, StretchChoice choice, double margin)
    {
        List<Edge> chosen = Chain(network, choice);
        bool isRing = chosen[^1].LanesOnto(chosen[0]) > 0;
        List<Edge> before = isRing ? [] : Extend(chosen[0], network.MainBefore, chosen, margin);
        before.Reverse();
        List<Edge> after = isRing ? [] : Extend(chosen[^1], network.MainAfter, [.. before, .. chosen], margin);

        var builder = new StretchBuilder(network);
        builder.Lay([.. before, .. chosen, .. after], isRing);
        Stretch stretch = builder.Cut(before.Count, chosen.Count, isRing, margin);
        return stretch.Road.Length >= ShortestRoad
            ? stretch with
            {
                TwoWay = builder.OtherDirection(stretch.Lanes),
            }
            : throw new InputException(
                $"{choice.Edges[0].Place}: the stretch is only {stretch.Road.Length:0.#} m long. It needs {ShortestRoad} m or more."
            );
    }

    private static List<Edge> Chain(SumoNetwork network, StretchChoice choice)
    {
        List<Edge> named = [.. choice.Edges.Select(edge => network.Road(edge.Name, edge.Place))];
        if (!choice.ListsEveryEdge)
        {
            return network.Route(named[0], named[^1])
                ?? throw new InputException(
                    $"{choice.Edges[^1].Place}: no road leads from edge '{named[0].Id}' to '{named[^1].Id}' in {network.FileName}."
                        + (
                            network.Route(named[^1], named[0]) is null
                                ? ""
                                : " One leads the other way: swap 'from' and 'to'."
                        )
                );
        }

        for (int i = 1; i < named.Count; i++)
        {
            if (named.IndexOf(named[i]) < i)
            {
                throw new InputException($"{choice.Edges[i].Place}: edge '{named[i].Id}' is listed twice.");
            }

            if (named[i - 1].LanesOnto(named[i]) == 0)
            {
                string onward = string.Join(
                    ", ",
                    network.After(named[i - 1]).Select(edge => $"'{edge.Id}'").DefaultIfEmpty("nothing")
                );
                throw new InputException(
                    $"{choice.Edges[i].Place}: edge '{named[i - 1].Id}' does not connect to '{named[i].Id}' in {network.FileName}. It leads to {onward}."
                );
            }
        }

        return named;
    }

    private static List<Edge> Extend(Edge end, Func<Edge, Edge?> neighbour, List<Edge> taken, double margin)
    {
        var added = new List<Edge>();
        while (
            added.Sum(edge => edge.Length) < margin
            && neighbour(end) is { } next
            && !taken.Contains(next)
            && !added.Contains(next)
        )
        {
            added.Add(end = next);
        }

        return added;
    }

    private void Lay(List<Edge> chain, bool isRing)
    {
        var roadLaneOf = new Dictionary<int, int>();
        for (int i = 0; i < chain.Count; i++)
        {
            Edge edge = chain[i];
            foreach (Lane lane in edge.Lanes.Where(lane => lane.IsForCars))
            {
                if (roadLaneOf.TryAdd(lane.Index, extents.Count))
                {
                    int inner = fromTheKerb.FindIndex(other =>
                        roadLaneOf.Any(known => known.Value == other && known.Key > lane.Index)
                    );
                    fromTheKerb.Insert(inner < 0 ? fromTheKerb.Count : inner, extents.Count);
                    extents.Add(new LaneExtent(position, position));
                }

                Place([lane], roadLaneOf[lane.Index], edge.Length);
            }

            edges.Add(new PlacedEdge(edge.Id, position, position + edge.Length, edge.CarLanes));
            position += edge.Length;
            if (isRing || i + 1 < chain.Count)
            {
                roadLaneOf = Cross(edge, chain[(i + 1) % chain.Count], roadLaneOf);
            }
        }
    }

    // Where lanes merge or fork, a road lane goes on along the connection that runs parallel to most others.
    private Dictionary<int, int> Cross(Edge from, Edge to, Dictionary<int, int> roadLaneOf)
    {
        List<Connection> connections =
        [
            .. from
                .Connections.Where(connection => connection.To == to.Id && roadLaneOf.ContainsKey(connection.FromLane))
                .GroupBy(connection => connection.ToLane - connection.FromLane)
                .OrderByDescending(parallel => parallel.Count())
                .SelectMany(parallel => parallel),
        ];
        double length = connections
            .Select(connection => network.Crossing(connection).Sum(lane => lane.Length))
            .DefaultIfEmpty()
            .Average();
        var onward = new Dictionary<int, int>();
        foreach (Connection connection in connections)
        {
            int roadLane = roadLaneOf[connection.FromLane];
            Place(network.Crossing(connection), roadLane, length);
            if (!connection.HasPriority || to.Speed < from.Speed)
            {
                stopLines.Add(new StopLine(roadLane, position));
            }

            if (!onward.ContainsValue(roadLane))
            {
                onward.TryAdd(connection.ToLane, roadLane);
            }
        }

        if (network.After(from).Any(next => next != to))
        {
            forks.Add(new Fork(from.Id, to.Id, position));
        }

        position += length;
        return onward;
    }

    private void Place(List<Lane> inRow, int roadLane, double length)
    {
        double start = position,
            scale = length / Math.Max(inRow.Sum(lane => lane.Length), 1e-9);
        foreach (Lane lane in inRow)
        {
            lanes.Add(new PlacedLane(lane.Id, roadLane, start, scale) { Length = lane.Length });
            start += scale * lane.Length;
        }

        extents[roadLane] = extents[roadLane] with { End = position + length };
    }

    private TwoWayRoad? OtherDirection(IReadOnlyList<PlacedLane> watched)
    {
        HashSet<string> own = [.. edges.Select(edge => edge.Id)];
        List<(PlacedLane Own, Edge Other)> borders =
        [
            .. from lane in watched
            let other = network.Opposite(lane.Id)
            where other is not null && !own.Contains(other.Id)
            select (lane, other),
        ];
        IEnumerable<PlacedLane> opposite =
            from border in borders.DistinctBy(border => border.Other)
            from lane in border.Other.Lanes
            select new PlacedLane(
                lane.Id,
                border.Own.RoadLane,
                border.Own.Start + (border.Own.Scale * lane.Length),
                -border.Own.Scale
            );
        return borders.Count > 0
            ? new TwoWayRoad([.. opposite], own, [.. borders.Select(border => border.Other.Id)])
            : null;
    }

    private Stretch Cut(int firstEdge, int edgeCount, bool isRing, double margin)
    {
        double origin = edges[firstEdge].Start;
        double length = (isRing ? position : edges[firstEdge + edgeCount - 1].End) - origin;
        List<int> kept =
        [
            .. fromTheKerb.Where(i => extents[i].End - origin > 1e-6 && extents[i].Start - origin < length - 1e-6),
        ];
        return new Stretch(
            new Road(
                length,
                isRing,
                [
                    .. kept.Select(i => new LaneExtent(
                        Math.Max(extents[i].Start - origin, -margin),
                        Math.Min(extents[i].End - origin, length + margin)
                    )),
                ]
            ),
            [
                .. edges
                    .GetRange(firstEdge, edgeCount)
                    .Select(edge => edge with { Start = edge.Start - origin, End = edge.End - origin }),
            ],
            [
                .. lanes
                    .Where(lane => kept.Contains(lane.RoadLane))
                    .Select(lane => lane with { RoadLane = kept.IndexOf(lane.RoadLane), Start = lane.Start - origin }),
            ]
        )
        {
            StopLines = stopLines.ConvertAll(line => new StopLine(kept.IndexOf(line.RoadLane), line.Position - origin)),
            Forks = forks.ConvertAll(fork => fork with { Position = fork.Position - origin }),
        };
    }
}
