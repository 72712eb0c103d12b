using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>Matches each snapshot's vehicles with what is remembered of them, and forgets those that are done with.</summary>
internal sealed class Fleet(Road road, LoopSettings settings)
{
    private readonly Dictionary<string, TrackedVehicle> byId = [];
    private readonly Leaders leaders = new(road);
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
        int next = 0;
        foreach (ref readonly VehicleState state in snapshot)
        {
            // Most vehicles follow the same one as last time, which spares hashing their names.
            TrackedVehicle? vehicle =
                next < before.Count && before[next].Id == state.Id ? before[next] : Find(state.Id);
            next = vehicle is null ? next : vehicle.SnapshotIndex + 1;
            if (vehicle is null || vehicle.State.TypeChanges != state.TypeChanges)
            {
                vehicle = Admit(state, vehicle);
            }

            vehicle.Braking =
                vehicle.SeenMs >= 0 ? (vehicle.State.Speed - state.Speed) / Clock.Seconds(timeMs - vehicle.SeenMs) : 0;
            vehicle.SnapshotIndex = Present.Count;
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
                if (!vehicle.IsControlled && Find(vehicle.Id) == vehicle)
                {
                    byId.Remove(vehicle.Id);
                }
            }
        }

        ForgetReleased(timeMs);
        if (settings.Controller.Law.Acts && Controlled.Count > 0)
        {
            ReadRadars(snapshot);
        }
    }

    /// <summary>The mean speed of a present vehicle and those ahead of it, up to a number in all, m/s.</summary>
    public double MeanSpeedAhead(TrackedVehicle vehicle, int most)
    {
        double sum = 0;
        int count = 0,
            next = vehicle.SnapshotIndex;
        do
        {
            sum += Present[next].State.Speed;
            next = leaders.LeaderOf(next);
        } while (++count < most && next >= 0 && next != vehicle.SnapshotIndex);
        return sum / count;
    }

    private void ReadRadars(ReadOnlySpan<VehicleState> snapshot)
    {
        leaders.Update(snapshot);
        for (int i = 0; i < snapshot.Length; i++)
        {
            if (Present[i].IsControlled)
            {
                Present[i].Radar = RadarOf(snapshot, i);
            }
        }
    }

    private Radar RadarOf(ReadOnlySpan<VehicleState> snapshot, int follower)
    {
        ref readonly VehicleState state = ref snapshot[follower];
        (double spacing, double speed) = leaders.Ahead(snapshot, follower);
        double braking = leaders.LeaderOf(follower) is >= 0 and var leader ? Present[leader].Braking : 0;
        if (state.UnlistedLeader is { } unlisted && unlisted.Spacing < spacing)
        {
            (spacing, speed, braking) = unlisted;
        }

        return (spacing <= Radar.Range ? new Radar(spacing, speed) : Radar.Empty(state.Speed)) with
        {
            LeaderBraking = braking,
            Reach = road.IsRing ? double.PositiveInfinity : road.Lanes[state.Lane].End - state.Position,
        };
    }

    // To the loop, a vehicle whose type has changed is one that leaves and one that comes. Only its motion carries on.
    private TrackedVehicle Admit(in VehicleState state, TrackedVehicle? former)
    {
        var vehicle = byId[state.Id] = new TrackedVehicle(state, settings);
        if (former is not null)
        {
            vehicle.Motion = former.Motion;
            Controlled.Remove(former);
        }

        if (vehicle.IsControlled)
        {
            Controlled.Add(vehicle);
        }

        return vehicle;
    }

    private void ForgetReleased(long timeMs)
    {
        int kept = 0;
        for (int i = 0; i < Controlled.Count; i++)
        {
            TrackedVehicle vehicle = Controlled[i];
            if (vehicle.SeenMs == timeMs || vehicle.IsActuated)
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
