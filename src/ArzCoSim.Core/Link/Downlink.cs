using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Loop;

namespace ArzCoSim.Link;

/// <summary>A command whose fate is settled. The arrival is null if it never arrives; the use, unless it is applied.</summary>
internal readonly record struct CommandRecord(
    string Vehicle,
    long IssuedMs,
    long? ArrivalMs,
    long? UsedMs,
    double? Gap,
    Fate Fate
);

/// <summary>Carries commands to the vehicles. Each falls due at the first simulator step at or after its arrival.</summary>
internal sealed class Downlink(
    LinkSettings settings,
    long stepMs,
    RoadEstimator estimator,
    Actuator actuator,
    DelayObserver observer
)
{
    private readonly MessageQueue<Command> underWay = new();

    /// <summary>Commands settled since the reader last emptied this list.</summary>
    public List<CommandRecord> Settled { get; } = [];

    public long NextDueMs => underWay.NextDueMs;

    public int InFlight => underWay.Count;

    public void Send(long timeMs, TrackedVehicle vehicle, double gap) =>
        Send(new Command(vehicle, timeMs, 0, gap, null));

    /// <summary>Sends every lane's profile, of which the vehicle samples one where it is when they fall due.</summary>
    public void Send(long timeMs, TrackedVehicle vehicle, GapProfile[] profiles) =>
        Send(new Command(vehicle, timeMs, 0, null, profiles));

    public void Deliver(long timeMs)
    {
        while (underWay.TryTake(timeMs, out Command command))
        {
            TrackedVehicle vehicle = command.Vehicle;
            if (command.IssuedMs <= vehicle.LastCommand.IssuedMs)
            {
                Settle(command, Fate.Stale);
            }
            else if (!vehicle.IsOnStretch)
            {
                Settle(command, Fate.OffStretch);
            }
            else
            {
                double gap = command.Gap ?? Sample(command.Profiles!, vehicle, timeMs);
                vehicle.LastCommand = new Receipt(command.IssuedMs, timeMs);
                actuator.Command(vehicle, gap);
                Settle(command with { Gap = gap }, Fate.Applied, timeMs);
            }
        }
    }

    /// <summary>Settles what is still under way as in flight, so that the counts add up.</summary>
    public void Close()
    {
        while (underWay.Count > 0 && underWay.TryTake(long.MaxValue, out Command command))
        {
            Settle(command, Fate.InFlight);
        }
    }

    private double Sample(GapProfile[] profiles, TrackedVehicle vehicle, long timeMs)
    {
        double position = vehicle.State.Position + (vehicle.State.Speed * Clock.Seconds(timeMs - vehicle.SeenMs));
        return profiles[estimator.FieldOf(vehicle.State.Lane)].GapFor(position, vehicle.OwnGap) ?? vehicle.OwnGap;
    }

    private void Send(Command command)
    {
        observer.NoteCommand(command.IssuedMs);
        Fate fate = command.Vehicle.Downlink.Send(command.IssuedMs, command.Vehicle.State.Position, out long arrivalMs);
        if (fate == Fate.InFlight)
        {
            long dueMs = Clock.RoundUp(Math.Max(arrivalMs, command.IssuedMs + settings.LeadMs), stepMs);
            underWay.Add(command with { ArrivalMs = arrivalMs }, dueMs);
        }
        else
        {
            Settle(command, fate);
        }
    }

    private void Settle(in Command command, Fate fate, long? usedMs = null)
    {
        long? arrivalMs = fate is Fate.Lost or Fate.Outage or Fate.InFlight ? null : command.ArrivalMs;
        Settled.Add(new CommandRecord(command.Vehicle.Id, command.IssuedMs, arrivalMs, usedMs, command.Gap, fate));
    }

    private readonly record struct Command(
        TrackedVehicle Vehicle,
        long IssuedMs,
        long ArrivalMs,
        double? Gap,
        GapProfile[]? Profiles
    );
}
