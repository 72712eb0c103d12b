using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Link;

namespace ArzCoSim.Loop;

/// <summary>A command whose fate is settled. The arrival is null if it never arrives; the use, unless it is applied.</summary>
internal readonly record struct CommandRecord(
    string Vehicle,
    long IssuedMs,
    long? ArrivalMs,
    long? UsedMs,
    Command Command,
    Fate Fate
)
{
    public double? Gap => Command.ValueOf(CommandKind.Gap);
}

/// <summary>Carries commands to the vehicles. Each falls due at the first simulator step at or after its arrival.</summary>
internal sealed class Downlink(
    LinkSettings settings,
    long stepMs,
    RoadEstimator estimator,
    Actuators actuators,
    DelayObserver observer
)
{
    private readonly MessageQueue<Message> underWay = new();

    /// <summary>Commands settled since the reader last emptied this list.</summary>
    public List<CommandRecord> Settled { get; } = [];

    public long NextDueMs => underWay.NextDueMs;

    public int InFlight => underWay.Count;

    public void Send(long timeMs, TrackedVehicle vehicle, Command command) =>
        Send(new Message(vehicle, timeMs, 0, command, null));

    /// <summary>Sends every lane's profile, of which the vehicle samples one where it is when they fall due.</summary>
    public void Send(long timeMs, TrackedVehicle vehicle, IProfile[] profiles) =>
        Send(new Message(vehicle, timeMs, 0, default, profiles));

    /// <summary>Whether a command sent to a vehicle now could fall due before a later time.</summary>
    public bool CouldReach(TrackedVehicle vehicle, long timeMs, long beforeMs) =>
        timeMs + settings.LeadMs < beforeMs && vehicle.Downlink.DelayAt(timeMs) < Clock.Seconds(beforeMs - timeMs);

    public void Deliver(long timeMs)
    {
        while (underWay.TryTake(timeMs, out Message message))
        {
            TrackedVehicle vehicle = message.Vehicle;
            if (message.IssuedMs <= vehicle.LastCommand.IssuedMs)
            {
                Settle(message, Fate.Stale);
            }
            else if (!vehicle.IsOnStretch)
            {
                Settle(message, Fate.OffStretch);
            }
            else
            {
                Command command = message.Profiles is { } profiles
                    ? Sample(profiles, vehicle, timeMs)
                    : message.Command;
                vehicle.LastCommand = new Acknowledgement(message.IssuedMs, timeMs);
                actuators.Receive(vehicle, command, timeMs);
                Settle(message with { Command = command }, Fate.Applied, timeMs);
            }
        }
    }

    /// <summary>Settles what is still under way as in flight, so that the counts add up.</summary>
    public void Close()
    {
        while (underWay.Count > 0 && underWay.TryTake(long.MaxValue, out Message message))
        {
            Settle(message, Fate.InFlight);
        }
    }

    private Command Sample(IProfile[] profiles, TrackedVehicle vehicle, long timeMs)
    {
        double position = vehicle.State.Position + (vehicle.State.Speed * Clock.Seconds(timeMs - vehicle.SeenMs));
        IProfile profile = profiles[estimator.FieldOf(vehicle.State.Lane)];
        return profile.CommandFor(position, vehicle.OwnGap) ?? profile.Idle(vehicle.OwnGap);
    }

    private void Send(Message message)
    {
        observer.NoteCommand(message.IssuedMs);
        Fate fate = message.Vehicle.Downlink.Send(message.IssuedMs, message.Vehicle.State.Position, out long arrivalMs);
        if (fate == Fate.InFlight)
        {
            long dueMs = Clock.RoundUp(Math.Max(arrivalMs, message.IssuedMs + settings.LeadMs), stepMs);
            underWay.Add(message with { ArrivalMs = arrivalMs }, dueMs);
        }
        else
        {
            Settle(message, fate);
        }
    }

    private void Settle(in Message message, Fate fate, long? usedMs = null)
    {
        long? arrivalMs = fate is Fate.Lost or Fate.Outage or Fate.InFlight ? null : message.ArrivalMs;
        Settled.Add(new CommandRecord(message.Vehicle.Id, message.IssuedMs, arrivalMs, usedMs, message.Command, fate));
    }

    private readonly record struct Message(
        TrackedVehicle Vehicle,
        long IssuedMs,
        long ArrivalMs,
        Command Command,
        IProfile[]? Profiles
    );
}
