using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>Matches each snapshot's vehicles with what is remembered of them, and forgets those that are done with.</summary>
internal sealed class Fleet(Road road, LoopSettings settings)
{
    private readonly Dictionary<string, TrackedVehicle> byId = [];
    private List<TrackedVehicle> before = [];

    /// <summary>The vehicles of the last snapshot, in its order.</summary>
    public List<TrackedVehicle> Present { get; private set; } = [];

    public List<TrackedVehicle> JustLeft { get; } = [];

    /// <summary>The controlled vehicles, with those that have left and are still returning to their own gap.</summary>
    public List<TrackedVehicle> Controlled { get; } = [];

    public TrackedVehicle? Find(string id) => byId.GetValueOrDefault(id);

    public void Update(long timeMs, ReadOnlySpan<VehicleState> snapshot)
    {
        (before, Present) = (Present, before);
        Present.Clear();
        foreach (ref readonly VehicleState state in snapshot)
        {
            if (!byId.TryGetValue(state.Id, out TrackedVehicle? vehicle))
            {
                byId[state.Id] = vehicle = new TrackedVehicle(state, settings);
                if (vehicle.IsControlled)
                {
                    Controlled.Add(vehicle);
                }
            }

            (vehicle.State, vehicle.SeenMs, vehicle.IsOnStretch) = (state, timeMs, road.Contains(state.Position));
            Present.Add(vehicle);
        }

        JustLeft.Clear();
        foreach (TrackedVehicle vehicle in before)
        {
            if (vehicle.SeenMs != timeMs)
            {
                vehicle.IsOnStretch = false;
                JustLeft.Add(vehicle);
                if (!vehicle.IsControlled)
                {
                    byId.Remove(vehicle.Id);
                }
            }
        }

        ForgetReleased(timeMs);
    }

    private void ForgetReleased(long timeMs)
    {
        int kept = 0;
        for (int i = 0; i < Controlled.Count; i++)
        {
            TrackedVehicle vehicle = Controlled[i];
            if (vehicle.SeenMs == timeMs || vehicle.Gap != vehicle.OwnGap || vehicle.IsSpeedSet)
            {
                Controlled[kept++] = vehicle;
            }
            else
            {
                byId.Remove(vehicle.Id);
            }
        }

        Controlled.RemoveRange(kept, Controlled.Count - kept);
    }
}
