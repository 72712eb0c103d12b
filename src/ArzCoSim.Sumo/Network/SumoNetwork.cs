namespace ArzCoSim.Sumo.Network;

internal sealed record Lane(string Id, int Index, double Length, double Speed, Permissions Permissions)
{
    public bool IsForCars { get; } = Permissions.IsForRoadVehicles;
}

/// <summary>A lane's way onto a lane of the next edge, through a junction lane if <paramref name="Via"/> names one.</summary>
internal sealed record Connection(int FromLane, string To, int ToLane, string? Via)
{
    /// <summary>False at a signal, and where it must give way or merge.</summary>
    public bool HasPriority { get; init; } = true;
}

internal sealed class Edge(string id, bool isInternal)
{
    public string Id { get; } = id;

    public bool IsInternal { get; } = isInternal;

    /// <summary>The junction at its start.</summary>
    public string? From { get; init; }

    /// <summary>The junction at its end.</summary>
    public string? To { get; init; }

    public List<Lane> Lanes { get; } = [];

    public List<Connection> Connections { get; } = [];

    public double Length => Lanes[0].Length;

    public double Speed => Lanes.Max(lane => lane.Speed);

    public int CarLanes => Lanes.Count(lane => lane.IsForCars);

    public bool Permits(string vehicleClass) => Lanes.Exists(lane => lane.Permissions.Permits(vehicleClass));

    public int LanesOnto(Edge next) => Connections.Count(connection => connection.To == next.Id);
}

/// <summary>The edges, lanes and connections of a net file, without its geometry.</summary>
internal sealed class SumoNetwork(string path)
{
    private readonly Dictionary<string, Edge> edges = [];
    private readonly Dictionary<string, (Edge Edge, Lane Lane)> junctionLanes = [];
    private readonly Dictionary<string, List<Edge>> feeders = [];
    private readonly Dictionary<(string? Allow, string? Disallow), Permissions> permissions = [];
    private readonly Dictionary<string, string> oppositeLanes = [];
    private Edge? current;

    public string FileName => Path.GetFileName(path);

    public IEnumerable<Edge> Roads => edges.Values.Where(IsRoad);

    /// <summary>Takes one element of the net file.</summary>
    public void Visit(SumoXml xml)
    {
        if (xml.Name == "edge")
        {
            current = new Edge(xml.Required("id"), xml["function"] is not (null or "normal"))
            {
                From = xml["from"],
                To = xml["to"],
            };
            edges[current.Id] = current;
        }
        else if (xml.Name == "lane" && current is not null)
        {
            var lane = new Lane(
                xml.Required("id"),
                current.Lanes.Count,
                xml.Number("length"),
                xml.Number("speed"),
                PermissionsOf(xml["allow"], xml["disallow"])
            );
            current.Lanes.Add(lane);
            if (current.IsInternal)
            {
                junctionLanes[lane.Id] = (current, lane);
            }
        }
        else if (xml.Name == "neigh" && current is { Lanes: [.., var last] })
        {
            oppositeLanes[last.Id] = xml.Required("lane");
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
            )
            {
                HasPriority = xml["state"] is null or "M",
            };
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

    public Edge? FindRoad(string id) => edges.TryGetValue(id, out Edge? edge) && IsRoad(edge) ? edge : null;

    /// <summary>The edge of the other direction onto which a lane's vehicles may pull out to overtake.</summary>
    public Edge? Opposite(string lane) =>
        oppositeLanes.TryGetValue(lane, out string? other)
            ? edges.GetValueOrDefault(other[..Math.Max(other.LastIndexOf('_'), 0)])
            : null;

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
    public List<Edge>? Route(Edge from, Edge to) => Route([from], [to], _ => true);

    /// <summary>The fastest way from any of some edges to any of some others, over those that are open.</summary>
    public List<Edge>? Route(List<Edge> starts, List<Edge> goals, Func<Edge, bool> isOpen)
    {
        var cameFrom = new Dictionary<Edge, Edge?>();
        var open = new PriorityQueue<(Edge Edge, Edge? Previous), double>();
        starts.ForEach(start => open.Enqueue((start, null), TimeOn(start)));
        while (open.TryDequeue(out var step, out double time))
        {
            if (!cameFrom.TryAdd(step.Edge, step.Previous))
            {
                continue;
            }

            if (goals.Contains(step.Edge))
            {
                return WayTo(step.Edge, cameFrom);
            }

            foreach (Edge next in After(step.Edge).Where(isOpen))
            {
                open.Enqueue((next, step.Edge), time + TimeOn(next));
            }
        }

        return null;

        static double TimeOn(Edge edge) => edge.Length / Math.Max(edge.Speed, 0.1);
    }

    private static List<Edge> WayTo(Edge last, Dictionary<Edge, Edge?> cameFrom)
    {
        var way = new List<Edge>();
        for (Edge? edge = last; edge is not null; edge = cameFrom[edge])
        {
            way.Add(edge);
        }

        way.Reverse();
        return way;
    }

    private static bool IsRoad(Edge edge) => !edge.IsInternal && edge.CarLanes > 0;

    // A large net repeats a few lists on all its lanes.
    private Permissions PermissionsOf(string? allow, string? disallow) =>
        permissions.TryGetValue((allow, disallow), out Permissions? known)
            ? known
            : permissions[(allow, disallow)] = new Permissions(allow, disallow);
}
