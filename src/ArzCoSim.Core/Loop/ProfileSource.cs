using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Link;
using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>Turns the lanes' profiles into commands, from what the uplink has told the controller.</summary>
internal sealed class ProfileSource(
    Road road,
    LoopSettings settings,
    Fleet fleet,
    RoadEstimator estimator,
    FieldController controller,
    Uplink uplink,
    Downlink downlink,
    DelayObserver delays
) : ICommandSource
{
    public void Send(long timeMs)
    {
        if (settings.Link.Broadcast)
        {
            Broadcast(timeMs);
            return;
        }

        foreach (TrackedVehicle vehicle in uplink.Known)
        {
            if (!vehicle.IsControlled)
            {
                continue;
            }

            ref readonly Report report = ref vehicle.Report;
            LaneController lane = controller.Lanes[estimator.FieldOf(report.Lane)];
            double ahead =
                report.Position + Travel(lane, report, Clock.Seconds(timeMs - report.SentMs) + delays.Downlink);
            if (
                (road.Contains(ahead) || road.Contains(report.Position))
                && lane.Commands.CommandFor(ahead, vehicle.OwnGap) is { } command
            )
            {
                downlink.Send(timeMs, vehicle, command);
            }
        }
    }

    public double EngagementOf(TrackedVehicle vehicle)
    {
        GapProfile profile = controller.Lanes[estimator.FieldOf(vehicle.Report.Lane)].Profile;
        return profile.Grid.Interpolate(profile.Engagement, vehicle.Report.Position);
    }

    // A vehicle's speed is a fair guess for a moment; over a long delay the traffic's mean speed is a better one.
    private static double Travel(LaneController lane, in Report report, double time)
    {
        if (lane.CongestedNodes <= 0)
        {
            return report.Speed * time;
        }

        double mean = lane.View.Point.SpeedAt(report.Position),
            relaxation = lane.View.Point.Model.Relaxation;
        return (mean * time) + ((report.Speed - mean) * relaxation * (1 - Math.Exp(-time / relaxation)));
    }

    private void Broadcast(long timeMs)
    {
        if (!controller.Lanes.Any(lane => lane.Commands.IsEngaged))
        {
            return;
        }

        IProfile[] profiles = [.. controller.Lanes.Select(lane => lane.Commands.Copy())];
        foreach (TrackedVehicle vehicle in fleet.Present.Where(vehicle => vehicle.IsControlled))
        {
            downlink.Send(timeMs, vehicle, profiles);
        }
    }
}
