using System.Runtime.InteropServices;
using ArzCoSim.Estimation;
using ArzCoSim.Link;
using ArzCoSim.Roads;
using MathNet.Numerics.Distributions;

namespace ArzCoSim.Loop;

/// <summary>What a vehicle tells the controller. A lane below zero says that it has left.</summary>
/// <param name="SentMs">The time stamp.</param>
/// <param name="Lane">Its lane.</param>
/// <param name="Position">m.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Gap">The time gap that it is set to, s.</param>
/// <param name="LastCommand">The acknowledgement of the newest command that it has used.</param>
internal readonly record struct Report(
    long SentMs,
    int Lane,
    double Position,
    double Speed,
    double Gap,
    Acknowledgement LastCommand
)
{
    /// <summary>The gap that it really keeps, s, which is shorter while it eases into a new type's.</summary>
    public double GapInUse { get; init; }

    /// <summary>Its radar's, m, if it is a controlled vehicle.</summary>
    public double Spacing { get; init; }

    /// <summary>Its radar's, m/s.</summary>
    public double LeaderSpeed { get; init; }
}

/// <summary>A command's times of issue and use, or -1 for both before the first command.</summary>
internal readonly record struct Acknowledgement(long IssuedMs, long UsedMs)
{
    public static Acknowledgement None => new(-1, -1);
}

/// <summary>What reached a client's own roadside unit since the last control step.</summary>
internal sealed record Arrivals(List<(string Vehicle, ProbeReport Report)> Reports, List<DetectorReading> Readings);

/// <summary>Carries reports and detector readings to the observer, and keeps the newest report from each vehicle.</summary>
internal sealed class Uplink
{
    // A vehicle that fell silent is taken to be on the road for this long.
    private const long MissedForMs = 120_000;

    private readonly LinkSettings settings;
    private readonly DelayObserver delays;
    private readonly MessageQueue<(TrackedVehicle Sender, Report Report, long ArrivalMs)> underWay = new();
    private readonly List<TrackedVehicle> known = [],
        missing = [];
    private readonly List<ProbeReport> newest = [];
    private readonly SeededRandom noise = new(0);
    private readonly ulong noiseKey;
    private readonly bool isInstant;

    public Uplink(Road road, LoopSettings loop, RoadEstimator estimator, DelayObserver delays)
    {
        (settings, this.delays) = (loop.Link, delays);
        noiseKey = SeededRandom.Key(loop.Seed, RandomStream.SensorNoise);
        isInstant = settings.Uplink is { IsPlainDelay: true, Delay.Mean: 0 };
        Detectors =
            settings.Detectors.AreAny && !settings.IsClients ? new LoopDetectors(road, settings, loop.Seed) : null;

        // Where every report arrives, the filter would have nothing to add.
        Observer =
            !loop.Estimator.Filters || (settings.IsComplete && loop.Estimator.UsesVehicles)
                ? new SnapshotObserver(road, estimator, settings.ReportingShare)
                : new WaveObserver(
                    road,
                    estimator,
                    new ReportingEquipment(settings.ReportingShare, settings.PositionNoise),
                    loop.Estimator.UsesVehicles,
                    loop.Controller.Period
                );
    }

    /// <summary>The vehicles that the controller believes to be there, each with its <see cref="TrackedVehicle.Report"/>.</summary>
    public List<TrackedVehicle> Known => known;

    public IObserver Observer { get; }

    public LoopDetectors? Detectors { get; }

    public int InFlight => underWay.Count + (Detectors?.InFlight ?? 0);

    /// <summary>Sends this control step's messages, and takes in those that are due.</summary>
    public void Send(long timeMs, Fleet fleet)
    {
        foreach (TrackedVehicle vehicle in fleet.Present)
        {
            Send(timeMs, vehicle, vehicle.State.Lane);
        }

        foreach (TrackedVehicle vehicle in fleet.JustLeft)
        {
            Send(timeMs, vehicle, lane: -1);
        }

        while (underWay.TryTake(timeMs, out var message))
        {
            Receive(message.Sender, message.Report, message.ArrivalMs);
        }

        Detectors?.Watch(timeMs, fleet);
        while (Detectors is not null && Detectors.TryTake(timeMs, out DetectorReading reading))
        {
            Observer.Hear(reading);
        }
    }

    /// <summary>Takes in what came over a client's own uplink, in place of <see cref="Send(long, Fleet)"/>.</summary>
    public void Accept(long timeMs, Fleet fleet, Arrivals arrivals)
    {
        foreach ((string id, ProbeReport seen) in arrivals.Reports)
        {
            Observer.Hear(seen);
            if (fleet.Find(id) is { } sender && sender.SeenMs == timeMs)
            {
                Keep(
                    sender,
                    new Report(seen.StampMs, seen.Lane, seen.Position, seen.Speed, sender.Gap, sender.LastCommand),
                    timeMs
                );
            }
        }

        foreach (TrackedVehicle vehicle in fleet.JustLeft.Where(vehicle => vehicle.IsKnown))
        {
            vehicle.Report = vehicle.Report with { Lane = -1 };
        }

        arrivals.Readings.ForEach(reading => Observer.Hear(reading));
    }

    /// <summary>Has the observer renew the fields.</summary>
    public void Estimate(long timeMs)
    {
        ForgetTheSilent(timeMs);
        newest.Clear();
        foreach (TrackedVehicle vehicle in known)
        {
            newest.Add(ProbeReportOf(vehicle, vehicle.Report));
        }

        Observer.Update(timeMs, CollectionsMarshal.AsSpan(newest), missing.Count);
        delays.Update(timeMs, Observer.Lag, known.Count);
    }

    private static ProbeReport ProbeReportOf(TrackedVehicle sender, in Report report) =>
        new(report.SentMs, report.Lane, report.Position, report.Speed, sender.IsControlled);

    private void Send(long timeMs, TrackedVehicle vehicle, int lane)
    {
        long arrivalMs = timeMs;
        if (
            !vehicle.Reports
            || (!isInstant && vehicle.Uplink.Send(timeMs, vehicle.State.Position, out arrivalMs) != Fate.InFlight)
        )
        {
            return;
        }

        (double position, double speed) = (vehicle.State.Position, vehicle.State.Speed);
        (double spacing, double leaderSpeed) = vehicle.Radar;
        if (settings.PositionNoise > 0 || settings.SpeedNoise > 0 || settings.SpacingNoise > 0)
        {
            noise.Restart(SeededRandom.Key(SeededRandom.Key(noiseKey, vehicle.Id), timeMs));
            position += Normal.Sample(noise, 0, settings.PositionNoise);
            speed += Normal.Sample(noise, 0, settings.SpeedNoise);
            if (vehicle.IsControlled)
            {
                spacing += Normal.Sample(noise, 0, settings.SpacingNoise);
                leaderSpeed = double.IsFinite(spacing)
                    ? leaderSpeed + Normal.Sample(noise, 0, settings.SpeedNoise)
                    : speed;
            }
        }

        var report = new Report(timeMs, lane, position, speed, vehicle.Gap, vehicle.LastCommand)
        {
            GapInUse = vehicle.State.GapInUse(vehicle.Gap),
            Spacing = spacing,
            LeaderSpeed = leaderSpeed,
        };
        if (arrivalMs == timeMs)
        {
            Receive(vehicle, report, timeMs);
        }
        else
        {
            underWay.Add((vehicle, report, arrivalMs), arrivalMs);
        }
    }

    private void Receive(TrackedVehicle sender, in Report report, long arrivalMs)
    {
        if (report.Lane >= 0)
        {
            Observer.Hear(ProbeReportOf(sender, report));
        }

        Keep(sender, report, arrivalMs);
    }

    private void Keep(TrackedVehicle sender, in Report report, long arrivalMs)
    {
        if (report.SentMs <= sender.Report.SentMs)
        {
            return;
        }

        if (report.LastCommand.IssuedMs > sender.Report.LastCommand.IssuedMs)
        {
            delays.NoteAcknowledgement(report.LastCommand.UsedMs - report.LastCommand.IssuedMs);
        }

        (sender.Report, sender.ReportArrivedMs) = (report, arrivalMs);
        if (!sender.IsKnown)
        {
            sender.IsKnown = true;
            missing.Remove(sender);
            known.Add(sender);
        }
    }

    private void ForgetTheSilent(long timeMs)
    {
        int kept = 0;
        for (int i = 0; i < known.Count; i++)
        {
            TrackedVehicle vehicle = known[i];
            vehicle.IsKnown = vehicle.Report.Lane >= 0 && timeMs - vehicle.ReportArrivedMs <= settings.ReportTimeoutMs;
            if (vehicle.IsKnown)
            {
                known[kept++] = vehicle;
            }
            else if (vehicle.Report.Lane >= 0)
            {
                missing.Add(vehicle);
            }
        }

        known.RemoveRange(kept, known.Count - kept);
        while (missing.Count > 0 && timeMs - missing[0].ReportArrivedMs > MissedForMs)
        {
            missing.RemoveAt(0);
        }
    }
}
