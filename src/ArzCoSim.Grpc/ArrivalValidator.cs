using System.Runtime.InteropServices;
using ArzCoSim.Estimation;
using ArzCoSim.Loop;
using ArzCoSim.Roads;

namespace ArzCoSim.Grpc;

/// <summary>Checks a client's stamped reports and readings, drops the repeated ones, and keeps track of their vehicles.</summary>
/// <param name="road">The stretch.</param>
/// <param name="places">Puts a client's places on it.</param>
/// <param name="timeoutMs">A vehicle that is silent for longer gets no more gaps.</param>
/// <param name="warnings">The stream's.</param>
internal sealed class ArrivalValidator(Road road, SnapshotReader places, long timeoutMs, Warnings warnings)
{
    private const long OldestMs = 120_000,
        ClockSkewMs = 1000,
        SilentBeyondTheEndMs = 3000;
    private const double FurthestTime = 1e10; // s

    private readonly Arrivals pending = new([], []);
    private readonly HashSet<Stamp> seen = [];
    private readonly Queue<Stamp> seenInOrder = [];
    private readonly Dictionary<string, Newest> vehicles = [];
    private readonly List<VehicleState> expected = [];

    public void Take(V1.Arrivals arrivals, long timeMs, long beginMs)
    {
        while (seenInOrder.TryPeek(out Stamp oldest) && timeMs - oldest.TimeMs > OldestMs)
        {
            seen.Remove(seenInOrder.Dequeue());
        }

        foreach (V1.StampedReport report in arrivals.Reports)
        {
            Take(report, ReadTime(report.TimeS, "a report's time_s"), timeMs);
        }

        foreach (V1.DetectorReading reading in arrivals.Readings)
        {
            Take(reading, ReadTime(reading.FromS, "from_s"), ReadTime(reading.UntilS, "until_s"), timeMs);
        }

        if (seen.Count > ServerOptions.MostMessagesInFlight || vehicles.Count > ServerOptions.MostVehicles)
        {
            throw CallLimiter.TooMuch(
                $"arrivals may bring {ServerOptions.MostMessagesInFlight} entries and {ServerOptions.MostVehicles} vehicles in {Clock.Seconds(OldestMs)} s"
            );
        }

        long ReadTime(double time, string name)
        {
            long stampMs = Clock.Milliseconds(Wire.Within(time, -FurthestTime, FurthestTime, name)) - beginMs;
            if (stampMs > timeMs + ClockSkewMs)
            {
                throw CallLimiter.Invalid(
                    $"{name} is {time}, which is later than the arrivals' time_s of {arrivals.TimeS}"
                );
            }

            return stampMs;
        }
    }

    /// <summary>Makes a control step, with the vehicles where their newest reports lead us to expect them.</summary>
    public void Drive(ControlLoop loop, long timeMs)
    {
        expected.Clear();
        foreach ((string id, Newest newest) in vehicles)
        {
            if (timeMs - newest.ArrivedMs > Math.Max(OldestMs, timeoutMs))
            {
                vehicles.Remove(id);
            }
            else if (Expect(newest, timeMs) is { } state)
            {
                expected.Add(state);
            }
        }

        loop.Sense(timeMs, CollectionsMarshal.AsSpan(expected), pending);
        loop.Act(timeMs);
        pending.Reports.Clear();
        pending.Readings.Clear();
    }

    private VehicleState? Expect(Newest newest, long timeMs)
    {
        long silenceMs = timeMs - newest.ArrivedMs;
        if (newest.State is not { } state || silenceMs > timeoutMs)
        {
            return null;
        }

        double position = places.Wrap(state.Position + (state.Speed * Clock.Seconds(timeMs - newest.StampMs)));
        bool hasLeft = !road.IsRing && position > road.Lanes[state.Lane].End && silenceMs > SilentBeyondTheEndMs;
        return hasLeft ? null : state with { Position = position };
    }

    private void Take(V1.StampedReport report, long stampMs, long timeMs)
    {
        string id = SnapshotReader.IdOf(
            report.Vehicle ?? throw CallLimiter.Invalid("a stamped report needs its vehicle")
        );
        VehicleState? state = report.Left ? null : places.Read(report.Vehicle);
        if (!IsNew(new Stamp(stampMs, id, state is null ? -1 : 0, 0), timeMs))
        {
            return;
        }

        stampMs = Math.Min(stampMs, timeMs);
        if (
            !vehicles.TryGetValue(id, out Newest known)
            || stampMs > known.StampMs
            || (stampMs == known.StampMs && state is null)
        )
        {
            vehicles[id] = new Newest(stampMs, timeMs, state);
        }

        if (state is { } there)
        {
            pending.Reports.Add(
                (id, new ProbeReport(stampMs, there.Lane, there.Position, there.Speed, there.IsConnected))
            );
        }
    }

    private void Take(V1.DetectorReading reading, long fromMs, long untilMs, long timeMs)
    {
        if (untilMs <= fromMs)
        {
            throw CallLimiter.Invalid(
                $"a reading's until_s ({reading.UntilS}) must be later than its from_s ({reading.FromS})"
            );
        }

        int count = (int)Wire.Within(reading.Count, 0, int.MaxValue, "count");
        double speed = count > 0 ? Wire.Within(reading.SpeedMps, 0, SnapshotReader.FastestSpeed, "speed_mps") : 0,
            occupancy = Wire.Within(reading.Occupancy, 0, 1, "occupancy");
        if (
            places.Place(reading.HasSumoLane ? reading.SumoLane : null, reading.Lane, reading.PositionM, null)
            is not
            (int lane, double position)
        )
        {
            warnings.Add("A detector reading was from outside the stretch, and is ignored.");
        }
        else if (IsNew(new Stamp(untilMs, null, lane, position), timeMs))
        {
            pending.Readings.Add(
                new DetectorReading(fromMs, Math.Min(untilMs, timeMs), lane, position, count, speed, occupancy)
            );
        }
    }

    private bool IsNew(Stamp stamp, long timeMs)
    {
        if (timeMs - stamp.TimeMs > OldestMs)
        {
            warnings.Add(
                $"An entry was over {Clock.Seconds(OldestMs)} s old, and is ignored. Stamps must be on the clock of the arrivals' time_s."
            );
            return false;
        }

        if (!seen.Add(stamp))
        {
            return false;
        }

        seenInOrder.Enqueue(stamp);
        return true;
    }

    /// <summary>What tells one entry from another: its time, and its vehicle or else its detector's place.</summary>
    private readonly record struct Stamp(long TimeMs, string? Vehicle, int Lane, double Position);

    /// <summary>A vehicle's newest report. Its state is null once it has left.</summary>
    private readonly record struct Newest(long StampMs, long ArrivedMs, VehicleState? State);
}
