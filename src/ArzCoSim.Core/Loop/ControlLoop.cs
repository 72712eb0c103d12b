using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Link;
using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>A client's commands for one control step, in place of a law: one profile for each field, or gaps by vehicle.</summary>
internal sealed record ExternalAction(IReadOnlyList<double[]>? Profiles, IReadOnlyList<VehicleCommand>? Commands);

/// <summary>Vehicles in, commands out. The command line, sweeps and the gRPC services all drive this one loop.</summary>
/// <remarks>
/// At each control step call <see cref="Sense"/> and then <see cref="Act"/>; in between, call <see cref="Deliver"/>
/// at <see cref="NextDueMs"/>. After Act and Deliver, apply <see cref="Changes"/>.
/// To work while the plant steps, call <see cref="Hear"/>, <see cref="ActFirst"/> and <see cref="DecideAfter"/> instead.
/// </remarks>
internal sealed class ControlLoop
{
    private readonly Uplink uplink;
    private readonly Downlink downlink;
    private readonly ICommandSource source;
    private readonly CarSource? cars;
    private readonly Actuators actuators;
    private readonly DelayObserver delays;
    private readonly PresentFields present;
    private long? unestimatedMs;
    private int settledBeforeActing;

    public ControlLoop(Road road, LoopSettings settings)
    {
        // For a law that runs on board the links are instant and exact.
        Settings = settings = settings.Controller.Law.RunsOnBoard
            ? settings with
            {
                Link = new LinkSettings(),
            }
            : settings;
        Road = road;
        Fleet = new Fleet(road, settings);
        Estimator = new RoadEstimator(road, settings.Estimator);
        ProfileLoop.RequireRoom(
            Estimator.Fields,
            settings.Link.Broadcast ? settings.Link.NominalDelay : 0,
            settings.Controller.Period
        );
        Controller = new FieldController(
            Estimator.Fields,
            road.Length,
            settings.Controller,
            settings.Link.NominalDelay
        );
        delays = new DelayObserver(settings.Controller.Period);
        actuators = new Actuators(settings.ForActuators());
        uplink = new Uplink(road, settings, Estimator, delays);
        present = new PresentFields(Estimator.Fields);
        downlink = new Downlink(settings.Link, settings.StepMs, Estimator, actuators, delays);
        Law law = settings.Controller.Law;
        cars =
            law.SeesCars || law.AwaitsClient ? new CarSource(road, Fleet, Controller, uplink, downlink, delays) : null;
        source = law.SeesCars
            ? cars!
            : new ProfileSource(road, settings, Fleet, Estimator, Controller, uplink, downlink, delays);
    }

    public Road Road { get; }

    public LoopSettings Settings { get; }

    public Fleet Fleet { get; }

    /// <summary>The fields as the controller sees them, after the uplink.</summary>
    public RoadEstimator Estimator { get; }

    /// <summary>What the controller believes the traffic to be now.</summary>
    public LaneField[] PresentFields => present.After(Settings.Estimator.Filters ? uplink.Observer.Lag : 0);

    /// <summary>Whether the controller's fields are the true ones, because every vehicle reports at once and exactly.</summary>
    public bool SeesTheTruth =>
        Settings is { Link: { IsComplete: true, SpeedNoise: 0, Uplink.Delay.Mean: 0 }, Estimator.UsesVehicles: true };

    public LoopDetectors? Detectors => uplink.Detectors;

    public FieldController Controller { get; }

    /// <summary>The delay that the predictor compensates, s.</summary>
    public double Horizon => Settings.Controller.Horizon ?? delays.Total;

    public long NextDueMs => downlink.NextDueMs;

    public int MessagesInFlight => downlink.InFlight + uplink.InFlight;

    /// <summary>What the plant is to set now.</summary>
    public List<VehicleCommand> Changes => actuators.Changes;

    /// <summary>Commands whose fate is known. The reader empties the list.</summary>
    public List<CommandRecord> Settled => downlink.Settled;

    /// <summary>Renews the fields from the vehicles' messages, or from a client's arrivals if it has an uplink of its own.</summary>
    public void Sense(long timeMs, ReadOnlySpan<VehicleState> vehicles, Arrivals? arrivals = null)
    {
        Hear(timeMs, vehicles, arrivals);
        Estimate();
    }

    /// <summary>The part of <see cref="Sense"/> that the vehicles need: their own state, and their reports.</summary>
    public void Hear(long timeMs, ReadOnlySpan<VehicleState> vehicles, Arrivals? arrivals = null)
    {
        Fleet.Update(timeMs, vehicles);
        if (arrivals is null)
        {
            uplink.Send(timeMs, Fleet);
        }
        else
        {
            uplink.Accept(timeMs, Fleet, arrivals);
        }

        unestimatedMs = timeMs;
    }

    /// <summary>The rest of <see cref="Sense"/>, unless that is done.</summary>
    public void Estimate()
    {
        if (unestimatedMs is { } timeMs)
        {
            unestimatedMs = null;
            uplink.Estimate(timeMs);
            Controller.Observe(uplink.Observer.ControlledShare);
            cars?.Observe(timeMs);
        }
    }

    public void Act(long timeMs, ExternalAction? action = null)
    {
        Decide(timeMs, action);
        Actuate(timeMs, isControlStep: true);
    }

    /// <summary>Whether no command that the law gives now could take effect before the next control step.</summary>
    public bool CanActFirst(long timeMs)
    {
        long nextMs = timeMs + Settings.Controller.PeriodMs;
        return !Controller.Decides(timeMs) || !(CouldReachAny(Fleet.Controlled) || CouldReachAny(uplink.Known));

        bool CouldReachAny(List<TrackedVehicle> vehicles)
        {
            foreach (TrackedVehicle vehicle in vehicles)
            {
                if (vehicle.IsControlled && downlink.CouldReach(vehicle, timeMs, nextMs))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Acts on the earlier commands. Where <see cref="CanActFirst"/> holds, this and <see cref="DecideAfter"/> equal <see cref="Act"/>.</summary>
    public void ActFirst(long timeMs)
    {
        settledBeforeActing = Settled.Count;
        Actuate(timeMs, isControlStep: true);
    }

    public void DecideAfter(long timeMs)
    {
        int delivered = Settled.Count - settledBeforeActing;
        Decide(timeMs, action: null);

        // The commands that were lost on sending go before the delivered ones, as in Act.
        Settled.Reverse(settledBeforeActing, Settled.Count - settledBeforeActing);
        Settled.Reverse(settledBeforeActing, Settled.Count - settledBeforeActing - delivered);
        Settled.Reverse(Settled.Count - delivered, delivered);
    }

    public void Deliver(long timeMs) => Actuate(timeMs, isControlStep: false);

    /// <summary>Settles the commands still under way, at the end of a run.</summary>
    public void AbandonCommands() => downlink.Close();

    /// <summary>Fills the changes with every vehicle's own gap and speed, for a simulator that runs on without us.</summary>
    public void Release()
    {
        Changes.Clear();
        Fleet.Controlled.ForEach(actuators.Release);
    }

    private void Decide(long timeMs, ExternalAction? action)
    {
        Estimate();
        if (action is not null)
        {
            ApplyCommands(timeMs, action);
        }
        else if (Controller.Decides(timeMs))
        {
            Controller.Decide(timeMs, Horizon);
            source.Send(timeMs);
            Controller.Trim(MeanExcessGap(), delays.Total);
        }
    }

    private void Actuate(long timeMs, bool isControlStep)
    {
        Changes.Clear();
        downlink.Deliver(timeMs);
        foreach (TrackedVehicle vehicle in Fleet.Controlled)
        {
            actuators.Move(vehicle, timeMs, isControlStep);
        }
    }

    // The mean of the reported gaps above what the setting asks for, over the vehicles under control, s.
    private double MeanExcessGap()
    {
        double excess = 0,
            weight = 0;
        foreach (TrackedVehicle vehicle in uplink.Known)
        {
            ref readonly Report report = ref vehicle.Report;
            if (vehicle.IsControlled && report.LastCommand.IssuedMs >= 0 && Road.Contains(report.Position))
            {
                double engagement = source.EngagementOf(vehicle);
                double fair = vehicle.OwnGap + (engagement * (Controller.MeanGap - vehicle.OwnGap));
                excess += engagement * (report.Gap - fair);
                weight += engagement;
            }
        }

        return weight > 0 ? excess / weight : 0;
    }

    private void ApplyCommands(long timeMs, ExternalAction action)
    {
        if (action.Profiles is { } profiles)
        {
            for (int i = 0; i < profiles.Count; i++)
            {
                Controller.Lanes[i].SetProfile(profiles[i]);
            }

            source.Send(timeMs);
        }

        foreach ((string id, Command command) in action.Commands ?? [])
        {
            if (Fleet.Find(id) is { IsControlled: true } vehicle)
            {
                downlink.Send(
                    timeMs,
                    vehicle,
                    command.ValueOf(CommandKind.Gap) is { } gap
                        ? command with
                        {
                            Value = Settings.Controller.Limit(gap),
                        }
                        : command
                );
            }
        }
    }
}
