using ArzCoSim.Roads;
using ArzCoSim.Sumo.Traci;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Asks SUMO for the spacing of each connected vehicle on the stretch whose leader is past the watched road.</summary>
internal sealed class FarLeaders(Road road, VehicleDirectory directory)
{
    private const double Lookahead = 1e5; // m

    private readonly int[] frontOfLane = new int[road.Lanes.Count];
    private readonly List<int> asked = [];

    public void Measure(TraciConnection connection, Span<VehicleState> vehicles)
    {
        if (road.IsRing)
        {
            return;
        }

        FindFronts(vehicles);
        asked.Clear();
        foreach (int front in frontOfLane)
        {
            if (
                front >= 0
                && vehicles[front] is { IsConnected: true, UnlistedLeader: null } car
                && road.Contains(car.Position)
            )
            {
                connection.Request.GetLeader(directory.Find(car.Id)!.Utf8, Lookahead);
                asked.Add(front);
            }
        }

        TraciReader reply = asked.Count > 0 ? connection.Exchange() : default;
        foreach (int front in asked)
        {
            // SUMO leaves the minGap out.
            ref VehicleState car = ref vehicles[front];
            car = car with { FarSpacing = Math.Max(reply.GetLeader() + car.Limits.StandstillSpacing, 0) };
        }
    }

    private void FindFronts(ReadOnlySpan<VehicleState> vehicles)
    {
        Array.Fill(frontOfLane, -1);
        for (int i = 0; i < vehicles.Length; i++)
        {
            ref int front = ref frontOfLane[vehicles[i].Lane];
            if (!vehicles[i].IsOvertaking && (front < 0 || vehicles[i].Position > vehicles[front].Position))
            {
                front = i;
            }
        }
    }
}
