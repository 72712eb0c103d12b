using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Roads;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Options;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;
using static ArzCoSim.Sumo.Traci.TraciCommand;

namespace ArzCoSim.Sumo.Plant;

/// <summary>SUMO as the loop's plant.</summary>
/// <remarks>
/// The sets, the step and the questions after it leave in one write, and the answers are read only when needed.
/// So SUMO steps while we compute.
/// </remarks>
internal sealed class SumoPlant : IPlant
{
    // SUMO's fuel is dear to read, so it is sampled this often, and the insertion wait with it.
    private const long SampleEveryMs = 5000;

    private readonly SumoLink link;
    private readonly TraciConnection connection;
    private readonly ControllerSettings controller;
    private readonly VehicleDirectory directory = new();
    private readonly NetworkTime networkTime = new();
    private readonly StretchReader reader;
    private readonly CommandWriter commands;
    private readonly Equipper equipper;
    private readonly HardBrakingCounter brakings;
    private readonly FarLeaders farLeaders;
    private readonly StopLineWatch? stopLines;
    private readonly DiscardedVehicles discarded;
    private readonly bool removesJammed,
        keepsOwnLog;
    private readonly TypeWatch? typeWatch;
    private readonly long measureFromMs;
    private ReadOnlyMemory<VehicleState> shown;
    private long timeMs,
        sampledMs;
    private bool awaitsAnswers,
        awaitsSets;
    private long collidingVehicles,
        teleports;
    private double fuelMg,
        metres,
        insertionWait;

    public SumoPlant(
        SumoLink link,
        Stretch stretch,
        Equipment equipment,
        ControllerSettings controller,
        long measureFromMs
    )
    {
        (this.link, connection, this.controller) = (link, link.Connection, controller);
        sampledMs = this.measureFromMs = measureFromMs;
        brakings = new HardBrakingCounter(controller.PeriodMs, link.StepMs);
        farLeaders = new FarLeaders(stretch.Road, directory);
        stopLines = controller.Law.MayGive(CommandKind.Acceleration) ? new StopLineWatch(stretch, directory) : null;
        discarded = new DiscardedVehicles(link);
        removesJammed = SumoText.IsTrue(link.Option("time-to-teleport.remove"));
        keepsOwnLog = link.Option("log") != "" || link.Option("error-log") != "";
        reader = new StretchReader(stretch, equipment, directory, controller, brakings);
        commands = new CommandWriter(link, directory, controller.PeriodMs);
        equipper = new Equipper(equipment, directory, controller.Period, Clock.Seconds(link.StepMs));
        typeWatch = equipment.TypesMayChange || link.IsAttached ? new TypeWatch(directory, commands) : null;
        AskAfterStep();
    }

    public bool HasEnded { get; private set; }

    /// <summary>Whether to colour each controlled vehicle by its gap, for sumo-gui.</summary>
    public bool ShowsGaps { get; init; }

    /// <summary>Whether to risk asking for a vehicle that has left. SUMO would complain of it in a user's window or log.</summary>
    public bool ReadsAhead
    {
        get;
        init => field = value && !keepsOwnLog;
    }

    private bool IsControlStep => timeMs % controller.PeriodMs == 0;

    private bool IsScored => IsControlStep && timeMs > measureFromMs;

    // The first sample comes one period into the window, so that a short window has one too.
    private bool IsSampled => IsScored && (timeMs - sampledMs >= SampleEveryMs || sampledMs == measureFromMs);

    // The vehicles of a loaded state never depart.
    private (TraciCommand Domain, TraciVariable List) Newcomers =>
        timeMs == 0 ? (GetVehicle, TraciVariable.IdList) : (GetSimulation, TraciVariable.DepartedIds);

    public ReadOnlyMemory<VehicleState> Observe()
    {
        ReadAnswers();
        if (typeWatch is not null || equipper.HasWork)
        {
            reader.ClearTheLine(connection);
        }

        typeWatch?.Follow(connection);
        equipper.Equip(connection);
        brakings.BeginControlStep(timeMs, IsScored);
        Memory<VehicleState> vehicles = reader.ReadStates(connection, IsSampled);
        stopLines?.Measure(connection, vehicles.Span);
        if (IsScored)
        {
            farLeaders.Measure(connection, vehicles.Span);
        }

        if (IsSampled)
        {
            fuelMg += reader.Sums.Fuel * Clock.Seconds(timeMs - sampledMs);
            metres += reader.Sums.Speed * Clock.Seconds(timeMs - sampledMs);
            sampledMs = timeMs;
        }

        shown = ShowsGaps ? vehicles : default;
        return vehicles;
    }

    public void Advance(List<VehicleCommand> changes, long untilMs)
    {
        ReadAnswers();
        brakings.Ask(connection.Request);
        ColourByGap();
        commands.Write(changes, timeMs);
        while (timeMs < untilMs)
        {
            ReadAnswers();
            awaitsSets = !connection.Request.Bytes.IsEmpty;

            // With several clients only single steps are safe.
            timeMs = link.IsAttached ? timeMs + link.StepMs : untilMs;
            connection.Request.Step(link.IsAttached ? 0 : Clock.Seconds(link.BeginMs + timeMs));
            AskAfterStep();
        }
    }

    /// <summary>Asks what the metrics still lack, after the last observation of a run that went well.</summary>
    public void Settle()
    {
        connection.Request.Clear();
        brakings.Ask(connection.Request);
        TraciReader reply = brakings.HasQuestions ? connection.Exchange() : default;
        brakings.Read(ref reply);
        discarded.Settle();
    }

    /// <summary>Applies the last changes, such as each vehicle's own gap, and leaves.</summary>
    public void Close(List<VehicleCommand> changes, TimeSpan patience)
    {
        connection.Request.Clear();
        commands.Write(changes, timeMs);
        link.Close(patience);
    }

    public void AddTo(MetricSet metrics)
    {
        metrics[MetricSet.Collisions] = collidingVehicles / 2;

        // sumo-gui keeps its warnings in its own window, so they cannot be counted.
        SumoWarnings? log = ShowsGaps ? null : link.Warnings;
        metrics[MetricSet.EmergencyBrakings] = log?.EmergencyBrakings;
        metrics[MetricSet.Teleports] = log?.Teleports ?? teleports;
        metrics[MetricSet.Removed] = log?.Removals + (removesJammed ? log?.JamTeleports : 0);
        metrics[MetricSet.Discarded] = discarded.Count;
        metrics[MetricSet.HardBrakings] = brakings.Count;
        metrics[MetricSet.InsertionWait] = insertionWait;
        metrics[MetricSet.TotalTime] = networkTime.VehicleSeconds;
        metrics[MetricSet.SumoFuel] =
            metres >= MetricSet.LeastFuelDistance && link.GivesFuelByMass ? fuelMg / metres : null;
    }

    private void ColourByGap()
    {
        foreach (VehicleState state in shown.Span)
        {
            if (state.IsConnected && directory.Find(state.Id) is { } vehicle)
            {
                double share = Math.Clamp(
                    (vehicle.Gap - controller.MinGap) / (controller.MaxGap - controller.MinGap),
                    0,
                    1
                );
                connection.Request.SetColour(
                    vehicle.Utf8,
                    [(byte)(255 * share), (byte)(90 + (50 * share)), (byte)(255 * (1 - share)), 255]
                );
            }
        }

        shown = default;
    }

    // SUMO's counts and lists cover the time since the last step command, so they are read after every one.
    private void AskAfterStep()
    {
        TraciWriter request = connection.Request;
        if (equipper.IsActive)
        {
            request.Get(Newcomers.Domain, Newcomers.List);
        }

        discarded.Ask(request);
        request.Get(GetSimulation, TraciVariable.ArrivedIds);
        request.Get(GetSimulation, TraciVariable.CollidingVehicles);
        request.Get(GetSimulation, TraciVariable.TeleportsStarted);
        NetworkTime.Ask(request, isStart: timeMs == 0);
        if (IsControlStep)
        {
            request.Get(GetSimulation, TraciVariable.VehiclesExpected);
            reader.AskWho(request);
        }

        if (IsScored)
        {
            request.Get(GetSimulation, TraciVariable.PendingIds);
        }

        if (IsControlStep && ReadsAhead)
        {
            reader.AskEarly(request, IsSampled);
        }

        connection.Send();
        awaitsAnswers = true;
    }

    private void ReadAnswers()
    {
        if (!awaitsAnswers)
        {
            return;
        }

        awaitsAnswers = false;

        // Another client may remove a vehicle between our steps, so only our own SUMO's refusals are faults.
        TraciReader sets = awaitsSets ? connection.Receive() : default;
        brakings.Read(ref sets);
        while (!sets.IsAtEnd && !link.IsAttached)
        {
            sets.Status(SetVehicle);
        }

        if (timeMs > 0)
        {
            connection.Receive().Status(Step);
        }

        TraciReader reply = connection.Receive();
        ReadComingsAndGoings(ref reply);
        collidingVehicles += reply.GetInteger(GetSimulation, TraciVariable.CollidingVehicles);
        teleports += reply.GetInteger(GetSimulation, TraciVariable.TeleportsStarted);
        networkTime.Read(ref reply, isStart: timeMs == 0);
        if (IsControlStep)
        {
            HasEnded = reply.GetInteger(GetSimulation, TraciVariable.VehiclesExpected) == 0 && timeMs > 0;
            reader.ReadWho(ref reply);
        }

        if (IsScored)
        {
            int waiting = reply.GetList(GetSimulation, TraciVariable.PendingIds);
            networkTime.Add(waiting, controller.Period);
            insertionWait += IsSampled ? waiting * Clock.Seconds(timeMs - sampledMs) : 0;
        }
    }

    private void ReadComingsAndGoings(ref TraciReader reply)
    {
        for (int left = equipper.IsActive ? reply.GetList(Newcomers.Domain, Newcomers.List) : 0; left > 0; left--)
        {
            equipper.NoteDeparture(reply.Utf8());
        }

        discarded.Read(ref reply);
        for (int left = reply.GetList(GetSimulation, TraciVariable.ArrivedIds); left > 0; left--)
        {
            ReadOnlySpan<byte> id = reply.Utf8();
            directory.Remove(id);
            equipper.NoteArrival(id);
            discarded.NoteArrival(id);
        }
    }
}
