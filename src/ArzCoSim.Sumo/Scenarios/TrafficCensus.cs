using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>Estimates from the demand's files how many vehicles of which type drive where, without running SUMO.</summary>
/// <remarks>It reads the demand a second time, so it is taken only for a choice that depends on it.</remarks>
internal sealed class TrafficCensus
{
    // A road with less than this share of the busiest one's cars counts as empty.
    private const double LeastShare = 0.01;

    // Routing a trip may visit every edge, so on a large net only a sample of the trips is routed.
    private const int EdgeVisits = 2_000_000,
        FewestRouted = 50;

    private readonly Scenario scenario;
    private readonly Action<string, string[]?, double> count;
    private readonly JourneyReader reader;
    private readonly Dictionary<(string Type, string Route), double> onRoutes = [];
    private readonly Dictionary<(string Type, string Points), Journey> trips = [];

    // The callback gets the name of a type or distribution, the edges if they are known, and the number of vehicles.
    private TrafficCensus(Scenario scenario, double until, Action<string, string[]?, double> count)
    {
        (this.scenario, this.count) = (scenario, count);
        reader = new JourneyReader(scenario, until, Note);
    }

    /// <summary>The edges that cars drive on, or other road vehicles where there is no car.</summary>
    public static HashSet<string> BusyEdges(Scenario scenario)
    {
        List<VehicleType> onRoads = [.. scenario.Demand.UsedTypes.Where(type => Permissions.IsRoadClass(type.Class))];
        bool hasCars = onRoads.Exists(type => type.IsPassengerCar);
        HashSet<string> counted = [.. onRoads.Where(type => type.IsPassengerCar || !hasCars).Select(type => type.Id)];
        var shares = new Dictionary<string, double>();
        var vehiclesOn = new Dictionary<string, double>();
        double unplaced = 0;
        new TrafficCensus(scenario, scenario.Config.End ?? double.PositiveInfinity, (name, edges, vehicles) =>
        {
            if (!shares.TryGetValue(name, out double share))
            {
                shares[name] = share = Members(scenario, name)
                    .Where(each => counted.Contains(each.Id))
                    .Sum(each => each.Share);
            }

            unplaced += edges is null ? share * vehicles : 0;
            Array.ForEach(edges ?? [], edge =>
                vehiclesOn[edge] = vehiclesOn.GetValueOrDefault(edge) + (share * vehicles)
            );
        }).Take();

        double busiest = vehiclesOn.Values.DefaultIfEmpty().Max();
        return unplaced > busiest
            ?
            [
                .. scenario
                    .Network.Roads.Where(edge => edge.Permits(hasCars ? "passenger" : onRoads[0].Class))
                    .Select(edge => edge.Id),
            ]
            : [.. vehiclesOn.Where(edge => edge.Value > LeastShare * busiest).Select(edge => edge.Key)];
    }

    /// <summary>For each vType, the distance that its vehicles drive on a stretch, if they depart by a time (s).</summary>
    public static Dictionary<string, double> DistanceByType(Scenario scenario, Stretch stretch, double until)
    {
        var lengths = stretch.Edges.ToDictionary(edge => edge.Id, edge => edge.End - edge.Start);
        var byName = new Dictionary<string, double>();
        new TrafficCensus(scenario, until, (name, edges, vehicles) =>
            byName[name] =
                byName.GetValueOrDefault(name)
                + (vehicles * (edges?.Sum(lengths.GetValueOrDefault) ?? stretch.Road.Length))
        ).Take();
        return byName
            .SelectMany(name =>
                Members(scenario, name.Key).Select(type => (type.Id, Distance: type.Share * name.Value))
            )
            .GroupBy(type => type.Id, type => type.Distance)
            .ToDictionary(type => type.Key, type => type.Sum());
    }

    private static IEnumerable<(string Id, double Share)> Members(Scenario scenario, string name) =>
        scenario.Demand.Shares(name).Select(member => (member.Type.Id, member.Share * member.Type.Scale));

    private void Take()
    {
        foreach (string path in scenario.DemandFiles)
        {
            reader.Read(path);
        }

        foreach (((string type, string route), double vehicles) in onRoutes)
        {
            foreach ((string edges, double share) in reader.Ways(route))
            {
                count(type, SumoText.Words(edges), share * vehicles);
            }
        }

        CountTrips();
    }

    private void Note(Journey journey)
    {
        if (journey.Edges is { } edges)
        {
            count(journey.Type, SumoText.Words(edges), journey.Vehicles);
        }
        else if (journey.Route is { } route)
        {
            onRoutes[(journey.Type, route)] = onRoutes.GetValueOrDefault((journey.Type, route)) + journey.Vehicles;
        }
        else
        {
            var key = (journey.Type, string.Join(' ', journey.Waypoints));
            trips[key] = journey with { Vehicles = journey.Vehicles + (trips.GetValueOrDefault(key)?.Vehicles ?? 0) };
        }
    }

    // Systematic sampling: a trip with more than one quota of vehicles is always routed, and smaller ones take turns.
    private void CountTrips()
    {
        int most = Math.Max(FewestRouted, EdgeVisits / scenario.Network.Roads.Count());
        double quota = trips.Count <= most ? 0 : trips.Values.Sum(trip => trip.Vehicles) / most,
            carried = 0;
        foreach (Journey trip in trips.Values)
        {
            carried += trip.Vehicles;
            if (carried >= quota)
            {
                count(trip.Type, WayOf(trip), carried);
                carried = 0;
            }
        }
    }

    // The fastest way on the empty net, which is SUMO's own first choice. Null for a trip given by coordinates.
    private string[]? WayOf(Journey trip)
    {
        if (trip.Waypoints.Count == 0)
        {
            return null;
        }

        string kind = scenario.Demand.Expand(trip.Type).FirstOrDefault()?.Class ?? "passenger";
        List<Edge> starts = EdgesAt(trip.Waypoints[0], toLeave: true);
        List<Edge> way = trip.Waypoints.Count == 1 ? starts : [];
        foreach (Waypoint point in trip.Waypoints.Skip(1))
        {
            List<Edge> goals = EdgesAt(point, toLeave: false);
            List<Edge> leg = scenario.Network.Route(starts, goals, edge => edge.Permits(kind))
                ?? [.. starts.Take(1), .. goals.Take(1)];
            way.AddRange(leg);
            starts = [.. leg.TakeLast(1)];
        }

        return [.. way.Select(edge => edge.Id).Distinct()];
    }

    // With junction-taz a junction's id also names a district.
    private List<Edge> EdgesAt(Waypoint point, bool toLeave)
    {
        IEnumerable<string> ids = point.Kind switch
        {
            WaypointKind.Edge => [point.Id],
            WaypointKind.District => reader.EdgesOfDistrict(point.Id, toLeave),
            _ => [],
        };
        return ids.Any()
            ? [.. ids.Select(scenario.Network.FindRoad).OfType<Edge>()]
            : [.. scenario.Network.Roads.Where(edge => (toLeave ? edge.From : edge.To) == point.Id)];
    }
}
