using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>A place that a trip must pass.</summary>
internal readonly record struct Waypoint(WaypointKind Kind, string Id);

internal enum WaypointKind
{
    Edge,
    District,
    Junction,
}

/// <summary>Vehicles of one type or distribution that take the same way: a named route, edges, or waypoints to route between.</summary>
internal sealed record Journey(string Type, double Vehicles)
{
    public string? Route { get; init; }

    /// <summary>Edge ids, with spaces between.</summary>
    public string? Edges { get; init; }

    public IReadOnlyList<Waypoint> Waypoints { get; init; } = [];
}

/// <summary>Reads where a demand's vehicles go, and keeps the named routes and districts that they refer to.</summary>
/// <param name="scenario">Whose demand it is.</param>
/// <param name="until">The time after which departures do not count, s.</param>
/// <param name="found">Gets each journey.</param>
internal sealed class JourneyReader(Scenario scenario, double until, Action<Journey> found)
{
    private readonly DepartureReader departures = new(scenario.Begin, scenario.Config.End);
    private readonly Dictionary<string, List<Choice>> routes = [];
    private readonly Dictionary<string, (List<string> Sources, List<string> Sinks)> districts = [];
    private readonly List<Choice> ownRoutes = [];
    private readonly List<Waypoint> stops = [];
    private (Journey Journey, int Depth, Waypoint? From, Waypoint? To)? open;
    private (List<Choice> Choices, int Depth)? distribution;
    private (List<string> Sources, List<string> Sinks) district = ([], []);
    private Waypoint? personAt;
    private bool isState;

    public void Read(string path)
    {
        (isState, distribution) = (false, null);
        SumoXml.Read(path, Visit);
        Close();
    }

    /// <summary>The edge lists that a route or a distribution of routes stands for, each with its chance.</summary>
    public IEnumerable<(string Edges, double Share)> Ways(string route) =>
        Normalised(routes.GetValueOrDefault(route, []));

    public IEnumerable<string> EdgesOfDistrict(string id, bool toLeave) =>
        districts.TryGetValue(id, out var ends) ? (toLeave ? ends.Sources : ends.Sinks) : [];

    private static IEnumerable<(string Edges, double Share)> Normalised(List<Choice> choices)
    {
        double sum = choices.Sum(choice => choice.Weight);
        return choices.Where(choice => choice.Weight > 0).Select(choice => (choice.Edges, choice.Weight / sum));
    }

    private static Waypoint? End(SumoXml xml, string name) =>
        (xml[name], xml[name + "Taz"], xml[name + "Junction"]) switch
        {
            ({ } edge, _, _) => new(WaypointKind.Edge, edge),
            (_, { } zone, _) => new(WaypointKind.District, zone),
            (_, _, { } junction) => new(WaypointKind.Junction, junction),
            _ => null,
        };

    private void Visit(SumoXml xml)
    {
        int depth = xml.Reader.Depth;
        if (depth <= open?.Depth)
        {
            Close();
        }

        distribution = depth > distribution?.Depth ? distribution : null;
        double? vehicles = departures.Visit(xml)?.Between(scenario.Begin, until);
        switch (xml.Name)
        {
            case "snapshot":
                isState = true;
                break;
            // A vehicle that waits for a passenger is taken to depart in time.
            case "vehicle" or "trip" or "flow":
                Open(xml, Demand.TypeOf(xml), isState ? 1 : vehicles ?? 1);
                break;
            case "personTrip" or "walk" or "ride":
                if (xml.Name == "personTrip" && Demand.TypesOfPersonTrip(xml) is [var type, ..])
                {
                    Open(xml, type, vehicles ?? 0, personAt);
                }

                personAt = End(xml, "to");
                break;
            case "route":
                AddRoute(xml);
                break;
            case "routeDistribution":
                AddDistribution(xml);
                break;
            case "stop" when open is not null && (xml["edge"] ?? EdgeOfLane(xml["lane"])) is { } edge:
                stops.Add(new Waypoint(WaypointKind.Edge, edge));
                break;
            case "taz":
                districts[xml["id"] ?? ""] = district = (
                    [.. SumoText.Words(xml["edges"])],
                    [.. SumoText.Words(xml["edges"])]
                );
                break;
            case "tazSource" or "tazSink":
                (xml.Name == "tazSource" ? district.Sources : district.Sinks).Add(xml["id"] ?? "");
                break;
        }

        static string? EdgeOfLane(string? lane) => lane?[..Math.Max(lane.LastIndexOf('_'), 0)];
    }

    private void Open(SumoXml xml, string type, double vehicles, Waypoint? origin = null)
    {
        Close();
        var journey = new Journey(type, vehicles)
        {
            Route = xml["route"],
            Waypoints =
            [
                .. SumoText.Words(xml["via"]).Select(id => new Waypoint(WaypointKind.Edge, id)),
                .. SumoText.Words(xml["viaJunctions"]).Select(id => new Waypoint(WaypointKind.Junction, id)),
            ],
        };
        open = (journey, xml.Reader.Depth, End(xml, "from") ?? origin, End(xml, "to"));
    }

    private void Close()
    {
        if (open is var (journey, _, from, to) && journey.Vehicles > 0)
        {
            foreach ((string edges, double share) in Normalised(ownRoutes))
            {
                found(journey with { Edges = edges, Vehicles = share * journey.Vehicles });
            }

            if (ownRoutes.Count == 0)
            {
                IEnumerable<Waypoint> between = journey.Waypoints.Count > 0 ? journey.Waypoints : stops;
                Waypoint?[] points = [from, .. between, to];
                found(journey with { Waypoints = [.. points.OfType<Waypoint>()] });
            }
        }

        open = null;
        ownRoutes.Clear();
        stops.Clear();
    }

    private void AddRoute(SumoXml xml)
    {
        double weight = SumoXml.ParseNumber(xml["probability"]) ?? 1;
        List<Choice> choices = xml["edges"] is { } edges ? [new(edges, weight)] : [.. Referred(xml["refId"], weight)];
        (open is null ? distribution?.Choices : ownRoutes)?.AddRange(choices);
        if (open is null && xml["id"] is { } id)
        {
            routes[id] = choices;
        }
    }

    private void AddDistribution(SumoXml xml)
    {
        string[] weights = SumoText.Words(xml["probabilities"]);
        List<Choice> choices =
        [
            .. SumoText
                .Words(xml["routes"])
                .SelectMany((route, i) => Referred(route, SumoXml.ParseNumber(weights.ElementAtOrDefault(i)) ?? 1)),
        ];
        if (open is null)
        {
            routes[xml["id"] ?? ""] = choices;
            distribution = (choices, xml.Reader.Depth);
        }
        else
        {
            ownRoutes.AddRange(choices);
        }
    }

    // Equal ways are merged, so that distributions of distributions cannot multiply.
    private IEnumerable<Choice> Referred(string? route, double weight) =>
        Ways(route ?? "")
            .GroupBy(way => way.Edges, (edges, ways) => new Choice(edges, weight * ways.Sum(way => way.Share)));

    private readonly record struct Choice(string Edges, double Weight);
}
