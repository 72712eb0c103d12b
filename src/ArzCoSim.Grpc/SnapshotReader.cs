using ArzCoSim.Roads;
using ArzCoSim.Sumo.Network;

namespace ArzCoSim.Grpc;

/// <summary>Checks a client's vehicles and places them on the road.</summary>
internal sealed class SnapshotReader(Stretch stretch, double defaultGap)
{
    public const double FastestSpeed = 200; // m/s

    private const double DefaultLength = 5,
        FurthestPosition = 1e7; // m

    private readonly Dictionary<string, PlacedLane> sumoLanes = stretch
        .Lanes.DistinctBy(lane => lane.Id)
        .ToDictionary(lane => lane.Id);
    private readonly PlacedLane[] roadLanes = [.. stretch.Road.Lanes.Select((_, i) => new PlacedLane("", i, 0, 1))];
    private readonly HashSet<string> ids = [];
    private readonly List<VehicleState> states = [];

    /// <summary>The first SUMO lane that a client named and the road does not have.</summary>
    public string? UnknownLane { get; private set; }

    /// <summary>The first edge of the road that a client named in place of a lane.</summary>
    public string? EdgeForLane { get; private set; }

    /// <summary>The vehicles on the watched road. They are valid until the next call.</summary>
    public ReadOnlySpan<VehicleState> Read(IReadOnlyList<V1.Vehicle> vehicles)
    {
        if (vehicles.Count > ServerOptions.MostVehicles)
        {
            throw CallLimiter.TooMuch($"a report has at most {ServerOptions.MostVehicles} vehicles");
        }

        ids.Clear();
        states.Clear();
        for (int i = 0; i < vehicles.Count; i++)
        {
            V1.Vehicle vehicle = vehicles[i];
            if (!ids.Add(IdOf(vehicle)))
            {
                throw CallLimiter.Invalid($"the vehicle id {Spelling.Quote(vehicle.Id)} is listed twice");
            }

            if (Read(vehicle) is { } state)
            {
                states.Add(state);
            }
        }

        return System.Runtime.InteropServices.CollectionsMarshal.AsSpan(states);
    }

    /// <summary>One vehicle; null if it is not on the watched road.</summary>
    public VehicleState? Read(V1.Vehicle vehicle)
    {
        string id = vehicle.Id;
        if (
            Place(vehicle.HasSumoLane ? vehicle.SumoLane : null, vehicle.Lane, vehicle.PositionM, id)
            is not
            (int lane, double position)
        )
        {
            return null;
        }

        return new VehicleState(
            id,
            lane,
            position,
            Wire.Within(vehicle.SpeedMps, 0, FastestSpeed, "speed_mps", id),
            vehicle.HasLengthM ? Wire.Within(vehicle.LengthM, 0, 1000, "length_m", id) : DefaultLength,
            vehicle.Connected,
            vehicle.HasOwnGapS ? Wire.Within(vehicle.OwnGapS, 0, 100, "own_gap_s", id) : defaultGap
        );
    }

    /// <summary>A place by SUMO lane or by road lane, in road coordinates; null if it is not on the watched road.</summary>
    public (int Lane, double Position)? Place(string? sumoLane, uint roadLane, double position, string? vehicle)
    {
        PlacedLane? lane = sumoLane is null
            ? roadLanes[(int)Wire.Within(roadLane, 0, roadLanes.Length - 1, "lane", vehicle)]
            : FindSumoLane(sumoLane);
        return
            lane is not null
            && stretch.Place(lane, Wire.Within(position, -FurthestPosition, FurthestPosition, "position_m", vehicle))
                is { } placed
            ? (lane.RoadLane, Wrap(placed))
            : null;
    }

    /// <summary>Brings a position on a ring back into its one lap.</summary>
    public double Wrap(double position) =>
        stretch.Road is { IsRing: true, Length: var lap } && (position < 0 || position > lap)
            ? position - (lap * Math.Floor(position / lap))
            : position;

    public static string IdOf(V1.Vehicle vehicle)
    {
        if (vehicle.Id.Length is 0 or > ServerOptions.LongestId)
        {
            throw CallLimiter.Invalid($"a vehicle's id needs 1 to {ServerOptions.LongestId} characters");
        }

        return vehicle.Id;
    }

    private PlacedLane? FindSumoLane(string id)
    {
        if (sumoLanes.Count == 0)
        {
            throw CallLimiter.OutOfOrder("a place is given by SUMO lane, but the setup described no sumo_lanes");
        }

        if (!sumoLanes.TryGetValue(id, out PlacedLane? lane))
        {
            UnknownLane ??= id;
            EdgeForLane ??= sumoLanes.ContainsKey($"{id}_0") ? id : null;
        }

        return lane;
    }
}
