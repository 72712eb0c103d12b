namespace ArzCoSim.Sumo.Network;

internal sealed record Lane(string Id, int Index, double Length, double Speed, bool IsForCars);

/// <summary>A lane's way onto a lane of the next edge, through a junction lane if <paramref name="Via"/> names one.</summary>
internal sealed record Connection(int FromLane, string To, int ToLane, string? Via);

internal sealed class Edge(string id, bool isInternal)
{
    public string Id { get; } = id;

    public bool IsInternal { get; } = isInternal;

    public List<Lane> Lanes { get; } = [];

    public List<Connection> Connections { get; } = [];

    public double Length => Lanes[0].Length;

    public double Speed => Lanes.Max(lane => lane.Speed);

    public int CarLanes => Lanes.Count(lane => lane.IsForCars);

    public int LanesOnto(Edge next) => Connections.Count(connection => connection.To == next.Id);
}

/// <summary>The edges, lanes and connections of a net file, without its geometry.</summary>
internal sealed class SumoNetwork(string path)
{
    private readonly Dictionary<string, Edge> edges = [];
    private readonly Dictionary<string, (Edge Edge, Lane Lane)> junctionLanes = [];
    private readonly Dictionary<string, List<Edge>> feeders = [];
    private Edge? current;

    public string FileName => Path.GetFileName(path);

    public IEnumerable<Edge> Roads => edges.Values.Where(IsRoad);

    /// <summary>Takes one element of the net file.</summary>
    public void Visit(SumoXml xml)
    {
        if (xml.Name == "edge")
        {
            current = new Edge(xml.Required("id"), xml["function"] is not (null or "normal"));
            edges[current.Id] = current;
        }
        else if (xml.Name == "lane" && current is not null)
        {
            bool isForCars =
                xml["disallow"] != "all"
                && (
                    xml["allow"]
                        ?.Split(' ')
                        .Any(kind =>
                            kind is not ("pedestrian" or "bicycle" or "ship" or "tram")
                            && !kind.StartsWith("rail", StringComparison.Ordinal)
                        )
                    ?? true
                );
            var lane = new Lane(
                xml.Required("id"),
                current.Lanes.Count,
                xml.Number("length"),
                xml.Number("speed"),
                isForCars
            );
            current.Lanes.Add(lane);
            if (current.IsInternal)
            {
                junctionLanes[lane.Id] = (current, lane);
            }
        }
        else if (
            xml.Name == "connection"
            && xml["dir"] is not ("t" or "T")
            && edges.TryGetValue(xml.Required("from"), out Edge? from)
        )
        {
            var connection = new Connection(
                (int)xml.Number("fromLane"),
                xml.Required("to"),
                (int)xml.Number("toLane"),
                xml["via"]
            );
            from.Connections.Add(connection);
            if (!feeders.TryGetValue(connection.To, out List<Edge>? list))
            {
                feeders[connection.To] = list = [];
            }

            list.Add(from);
        }
    }

    /// <summary>The edge with this id; <paramref name="place"/> is where the user named it.</summary>
    public Edge Road(string id, string place) =>
        edges.TryGetValue(id, out Edge? edge) && IsRoad(edge)
            ? edge
            : throw new InputException(
                $"{place}: edge {Spelling.Quote(id)} is not {(edge is null ? "in" : "a road for cars in")} {FileName}."
                    + Spelling.Suggest(id, Roads.Select(road => road.Id))
            );

    public IEnumerable<Edge> After(Edge edge) =>
        edge
            .Connections.Select(connection => edges.GetValueOrDefault(connection.To))
            .OfType<Edge>()
            .Where(IsRoad)
            .Distinct();

    public IEnumerable<Edge> Before(Edge edge) => (feeders.GetValueOrDefault(edge.Id) ?? []).Where(IsRoad).Distinct();

    /// <summary>The edge that carries most of this one's lanes on.</summary>
    public Edge? MainAfter(Edge edge) => After(edge).MaxBy(next => (edge.LanesOnto(next), next.Speed));

    public Edge? MainBefore(Edge edge) => Before(edge).MaxBy(previous => (previous.LanesOnto(edge), previous.Speed));

    /// <summary>The junction lanes of a connection, in driving order.</summary>
    public List<Lane> Crossing(Connection connection)
    {
        var lanes = new List<Lane>();
        for (
            string? via = connection.Via;
            via is not null && junctionLanes.TryGetValue(via, out var part) && !lanes.Contains(part.Lane);

        )
        {
            lanes.Add(part.Lane);
            via = part.Edge.Connections.FirstOrDefault(onward => onward.FromLane == part.Lane.Index)?.Via;
        }

        return lanes;
    }

    /// <summary>The fastest way from one edge to another, both included; null if there is none.</summary>
    public List<Edge>? Route(Edge from, Edge to)
    {
        var cameFrom = new Dictionary<Edge, Edge?>();
        var open = new PriorityQueue<(Edge Edge, Edge? Previous), double>([((from, null), 0)]);
        while (!cameFrom.ContainsKey(to) && open.TryDequeue(out var step, out double time))
        {
            if (cameFrom.TryAdd(step.Edge, step.Previous))
            {
                foreach (Edge next in After(step.Edge))
                {
                    open.Enqueue((next, step.Edge), time + (next.Length / Math.Max(next.Speed, 0.1)));
                }
            }
        }

        var route = new List<Edge>();
        for (Edge? edge = cameFrom.ContainsKey(to) ? to : null; edge is not null; edge = cameFrom[edge])
        {
            route.Add(edge);
        }

        route.Reverse();
        return route.Count > 0 ? route : null;
    }

    private static bool IsRoad(Edge edge) => !edge.IsInternal && edge.CarLanes > 0;
}
