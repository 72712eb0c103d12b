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
    double? Gap,
    Fate Fate
)
{
    /// <summary>m/s, if it set a speed and not a gap.</summary>
    public double? Speed { get; init; }
}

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

    public void Send(long timeMs, TrackedVehicle vehicle, Order order) =>
        Send(new Command(vehicle, timeMs, 0, order, null));

    /// <summary>Sends every lane's profile, of which the vehicle samples one where it is when they fall due.</summary>
    public void Send(long timeMs, TrackedVehicle vehicle, IProfile[] profiles) =>
        Send(new Command(vehicle, timeMs, 0, default, profiles));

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
                Order order = command.Profiles is { } profiles ? Sample(profiles, vehicle, timeMs) : command.Order;
                vehicle.LastCommand = new Acknowledgement(command.IssuedMs, timeMs);
                actuator.Command(vehicle, order);
                Settle(command with { Order = order }, Fate.Applied, timeMs);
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

    private Order Sample(IProfile[] profiles, TrackedVehicle vehicle, long timeMs)
    {
        double position = vehicle.State.Position + (vehicle.State.Speed * Clock.Seconds(timeMs - vehicle.SeenMs));
        IProfile profile = profiles[estimator.FieldOf(vehicle.State.Lane)];
        return profile.OrderFor(position, vehicle.OwnGap) ?? profile.Idle(vehicle.OwnGap);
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
        Settled.Add(
            new CommandRecord(command.Vehicle.Id, command.IssuedMs, arrivalMs, usedMs, command.Order.Gap, fate)
            {
                Speed = command.Order.Speed,
            }
        );
    }

    private readonly record struct Command(
        TrackedVehicle Vehicle,
        long IssuedMs,
        long ArrivalMs,
        Order Order,
        IProfile[]? Profiles
    );
}
