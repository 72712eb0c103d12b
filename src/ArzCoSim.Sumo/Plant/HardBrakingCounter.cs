using ArzCoSim.Sumo.Traci;
using static ArzCoSim.Sumo.Traci.TraciCommand;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Counts the times that a vehicle starts to brake harder than 4.5 m/s².</summary>
/// <remarks>
/// Reading every vehicle after every step would cost more than all our other questions. So a control period is seen in two
/// parts: its last step, and the mean of those before. That is exact up to two steps a period, and a lower bound beyond.
/// </remarks>
internal sealed class HardBrakingCounter(long periodMs, long stepMs)
{
    private const double Hard = 4.5 + 1e-6; // m/s²; SUMO's default deceleration is exactly 4.5
    private const double Noticeable = 0.9; // m/s², as the mean over a period

    private readonly long steps = Math.Max(periodMs / stepMs, 1);
    private readonly List<(KnownVehicle Vehicle, double? Mean, bool Counts)> suspects = [];
    private long timeMs;
    private bool isScored;

    public long Count { get; private set; }

    public bool HasQuestions => suspects.Count > 0;

    public void BeginControlStep(long nowMs, bool scored) => (timeMs, isScored) = (nowMs, scored);

    /// <summary>Takes a vehicle's new speed (m/s), while it still holds its last one.</summary>
    public void Note(KnownVehicle vehicle, double speed, bool isOnStretch)
    {
        double? mean = vehicle.ReadMs == timeMs - periodMs ? (vehicle.Speed - speed) / Clock.Seconds(periodMs) : null;
        vehicle.ReadMs = timeMs;

        // One hard step of two leaves at least this mean, even if the other is at full throttle.
        double least = Math.Min(Noticeable, (Hard - vehicle.Limits.Acceleration) / 2);
        if (isScored && (mean is null || (steps > 1 && mean > least)))
        {
            suspects.Add((vehicle, mean, isOnStretch));
        }
        else
        {
            Follow(vehicle, mean ?? 0, isScored && isOnStretch);
        }
    }

    /// <summary>Call before SUMO steps on. The questions can travel with the commands, and so cost no round trip.</summary>
    public void Ask(TraciWriter request)
    {
        foreach ((KnownVehicle vehicle, _, _) in suspects)
        {
            request.Get(GetVehicle, TraciVariable.Acceleration, vehicle.Utf8);
        }
    }

    public void Read(ref TraciReader reply)
    {
        foreach ((KnownVehicle vehicle, double? mean, bool counts) in suspects)
        {
            double last = -reply.GetDouble(GetVehicle, TraciVariable.Acceleration);
            Follow(vehicle, mean is { } whole ? ((steps * whole) - last) / (steps - 1) : 0, counts);
            Follow(vehicle, last, counts);
        }

        suspects.Clear();
    }

    private void Follow(KnownVehicle vehicle, double braking, bool counts)
    {
        Count += counts && braking > Hard && !vehicle.BrakesHard ? 1 : 0;
        vehicle.BrakesHard = braking > Hard;
    }
}
