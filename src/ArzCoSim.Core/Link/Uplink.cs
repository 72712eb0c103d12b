using ArzCoSim.Estimation;
using ArzCoSim.Loop;
using ArzCoSim.Roads;
using MathNet.Numerics.Distributions;

namespace ArzCoSim.Link;

/// <summary>What a vehicle tells the controller. A lane below zero says that it has left.</summary>
/// <param name="SentMs">The time stamp.</param>
/// <param name="Lane">Its lane.</param>
/// <param name="Position">m.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Gap">The time gap in use, s.</param>
/// <param name="LastCommand">The acknowledgement of the newest command that it has used.</param>
internal readonly record struct Report(
    long SentMs,
    int Lane,
    double Position,
    double Speed,
    double Gap,
    Receipt LastCommand
);

/// <summary>A command's times of issue and use, or -1 for both before the first command.</summary>
internal readonly record struct Receipt(long IssuedMs, long UsedMs)
{
    public static Receipt None => new(-1, -1);
}

/// <summary>Carries the vehicles' reports to the controller, and keeps the newest from each.</summary>
internal sealed class Uplink(Road road, LinkSettings settings, int seed, DelayObserver observer)
{
    private readonly MessageQueue<(TrackedVehicle Sender, Report Report, long ArrivalMs)> underWay = new();
    private readonly List<TrackedVehicle> known = [];
    private readonly SeededRandom noise = new(0);
    private readonly ulong noiseKey = SeededRandom.Key(seed, RandomStream.SensorNoise);
    private readonly bool isInstant = settings.Uplink is { IsPlainDelay: true, Delay.Mean: 0 };

    /// <summary>The vehicles that the controller believes to be there, each with its <see cref="TrackedVehicle.Report"/>.</summary>
    public List<TrackedVehicle> Known => known;

    public int InFlight => underWay.Count;

    /// <summary>The share of vehicles that are controlled, by the reports.</summary>
    public double ControlledShare { get; private set; }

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

        ForgetTheSilent(timeMs);
    }

    /// <summary>Estimates the fields from the reports, each moved at its own speed to their mean time stamp.</summary>
    public void Feed(long timeMs, RoadEstimator estimator)
    {
        long summedAgeMs = 0;
        foreach (TrackedVehicle vehicle in known)
        {
            summedAgeMs += timeMs - vehicle.Report.SentMs;
        }

        double meanAge = known.Count == 0 ? 0 : summedAgeMs / (1000.0 * known.Count);
        double all = 0,
            controlled = 0;
        estimator.Clear();
        foreach (TrackedVehicle vehicle in known)
        {
            ref readonly Report report = ref vehicle.Report;
            double moved = report.Speed * (Clock.Seconds(timeMs - report.SentMs) - meanAge);
            double weight = vehicle.IsControlled ? 1 : 1 / settings.ReportingShare;
            if (moved == 0 || IsWatched(report.Lane, report.Position + moved))
            {
                estimator.Add(report.Lane, report.Position + moved, report.Speed, weight);
                all += weight;
                controlled += vehicle.IsControlled ? 1 : 0;
            }
        }

        estimator.Finish();
        ControlledShare = all > 0 ? controlled / all : 0;
        observer.Update(timeMs, meanAge, known.Count);
    }

    private bool IsWatched(int lane, double position) =>
        road.IsRing || (position >= road.Lanes[lane].Start && position <= road.Lanes[lane].End);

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
        if (settings.PositionNoise > 0 || settings.SpeedNoise > 0)
        {
            noise.Restart(SeededRandom.Key(SeededRandom.Key(noiseKey, vehicle.Id), timeMs));
            position += Normal.Sample(noise, 0, settings.PositionNoise);
            speed += Normal.Sample(noise, 0, settings.SpeedNoise);
        }

        var report = new Report(timeMs, lane, position, speed, vehicle.Gap, vehicle.LastCommand);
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
        if (report.SentMs <= sender.Report.SentMs)
        {
            return;
        }

        if (report.LastCommand.IssuedMs > sender.Report.LastCommand.IssuedMs)
        {
            observer.NoteAcknowledgement(report.LastCommand.UsedMs - report.LastCommand.IssuedMs);
        }

        (sender.Report, sender.ReportArrivedMs) = (report, arrivalMs);
        if (!sender.IsKnown)
        {
            sender.IsKnown = true;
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
        }

        known.RemoveRange(kept, known.Count - kept);
    }
}
