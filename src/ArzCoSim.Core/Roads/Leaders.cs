namespace ArzCoSim.Roads;

/// <summary>Finds the vehicle ahead of each vehicle in its lane.</summary>
internal sealed class Leaders(Road road)
{
    private const double LaneStride = 1e7; // m; more than any road, so one number sorts by lane and then position

    private double[] keys = [];
    private int[] order = [];
    private int[] leaderOf = [];

    public void Update(ReadOnlySpan<VehicleState> vehicles)
    {
        int count = vehicles.Length;
        if (keys.Length < count)
        {
            (keys, order, leaderOf) = (new double[2 * count], new int[2 * count], new int[2 * count]);
        }

        for (int i = 0; i < count; i++)
        {
            keys[i] = (FileOf(vehicles[i]) * LaneStride) + vehicles[i].Position;
            order[i] = i;
        }

        Array.Sort(keys, order, 0, count);
        for (int i = 0, rearmost = 0; i < count; i++)
        {
            if (i + 1 < count && FileOf(vehicles[order[i + 1]]) == FileOf(vehicles[order[i]]))
            {
                leaderOf[order[i]] = order[i + 1];
                continue;
            }

            leaderOf[order[i]] = road.IsRing && rearmost != i ? order[rearmost] : -1;
            rearmost = i + 1;
        }
    }

    /// <summary>The index of the vehicle ahead, or -1.</summary>
    public int LeaderOf(int follower) => leaderOf[follower];

    /// <summary>Bumper-to-bumper distance (m) and the leader's speed; infinity and its own speed with no leader.</summary>
    public (double Distance, double LeaderSpeed) Ahead(ReadOnlySpan<VehicleState> vehicles, int follower)
    {
        if (leaderOf[follower] < 0)
        {
            return (double.PositiveInfinity, vehicles[follower].Speed);
        }

        ref readonly VehicleState leader = ref vehicles[leaderOf[follower]];
        double spacing = leader.Position - vehicles[follower].Position;
        return ((spacing < 0 ? spacing + road.Length : spacing) - leader.Length, leader.Speed);
    }

    // Overtakers on the other side of the road are beside their lane's vehicles, so they form a file of their own.
    private static int FileOf(in VehicleState vehicle) => vehicle.IsOvertaking ? -1 - vehicle.Lane : vehicle.Lane;
}
