using ArzCoSim.Roads;

namespace ArzCoSim.Sumo.Network;

/// <summary>A name as the user wrote it, and where.</summary>
internal readonly record struct Named(string Name, string Place);

/// <summary>The user's choice of road: its first and last edge, or every edge.</summary>
internal sealed record StretchChoice(IReadOnlyList<Named> Edges, bool ListsEveryEdge);

/// <summary>A SUMO lane on the road coordinate: x = Start + Scale · lane position, in one of the road's lanes.</summary>
internal sealed record PlacedLane(string Id, int RoadLane, double Start, double Scale)
{
    /// <summary>As SUMO counts, m; 0 where nothing needs it.</summary>
    public double Length { get; init; }

    /// <summary>Whether it is a lane of the other direction, which only overtakers drive the stretch's way.</summary>
    public bool IsOpposite => Scale < 0;
}

/// <summary>The other direction of a road on which vehicles may overtake against the traffic.</summary>
/// <param name="OppositeLanes">Its lanes, each placed beside the road lane that borders on it.</param>
/// <param name="OwnEdges">The watched edges of the stretch's direction.</param>
/// <param name="OppositeEdges">The edges beside them.</param>
internal sealed record TwoWayRoad(
    IReadOnlyList<PlacedLane> OppositeLanes,
    HashSet<string> OwnEdges,
    HashSet<string> OppositeEdges
);

/// <summary>A place where a road lane's vehicles may have to stop or slow down, whoever is ahead of them.</summary>
internal sealed record StopLine(int RoadLane, double Position);

/// <summary>The end of an edge at which a vehicle may leave the stretch's way, which goes on over another.</summary>
internal sealed record Fork(string Edge, string Onward, double Position);

internal sealed record PlacedEdge(string Id, double Start, double End, int Lanes);

/// <summary>The controlled road in a SUMO network.</summary>
/// <param name="Road">Its length and its lanes, which follow the connections and not SUMO's lane indices.</param>
/// <param name="Edges">Its edges, in driving order.</param>
/// <param name="Lanes">Every SUMO lane to watch, with junction lanes and those just outside the ends.</param>
internal sealed record Stretch(Road Road, IReadOnlyList<PlacedEdge> Edges, IReadOnlyList<PlacedLane> Lanes)
{
    /// <summary>A vehicle that only sets the pace of a platoon, and is left out of every snapshot.</summary>
    public string? LeadVehicle
    {
        get;
        init => (field, Road) = (value, Road with { HoldsPlatoon = value is not null });
    }

    /// <summary>Null if no lane borders on the other direction.</summary>
    public TwoWayRoad? TwoWay { get; init; }

    /// <summary>Its signals, junctions without priority, and drops of the speed limit.</summary>
    public IReadOnlyList<StopLine> StopLines { get; init; } = [];

    public IReadOnlyList<Fork> Forks { get; init; } = [];

    /// <summary>The road coordinate of a lane position, or null where it is too far outside the stretch to matter.</summary>
    public double? Place(PlacedLane lane, double lanePosition)
    {
        double position = lane.Start + (lane.Scale * lanePosition);
        LaneExtent extent = Road.Lanes[lane.RoadLane];
        return Road.Contains(position) || (position >= extent.Start && position <= extent.End) ? position : null;
    }
}
