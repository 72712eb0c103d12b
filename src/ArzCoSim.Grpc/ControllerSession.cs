using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Studies.UserLaws;
using ArzCoSim.Sumo.Network;

namespace ArzCoSim.Grpc;

/// <summary>One client's controller: the command line's loop, on the client's clock and vehicles.</summary>
internal sealed class ControllerSession
{
    private const double DefaultStep = 0.1,
        LatestTime = 1e10; // s

    private readonly Experiment experiment;
    private readonly Stretch stretch;
    private readonly SnapshotReader snapshots;
    private readonly Warnings warnings = [];
    private readonly List<string> untold = [];
    private readonly bool statesShare;
    private ControlLoop loop;
    private IdleWatch idle;
    private ProfileLoop? profiles;
    private ArrivalValidator? validator;
    private string? streamKind;
    private long? beginMs;
    private long lastMs = -1,
        nextStepMs;

    public ControllerSession(V1.ControllerSetup setup, ServerOptions server, LawScope laws, CancellationToken ended)
    {
        warnings.Added += untold.Add;
        Experiment chosen = setup.HasExperiment
            ? Experiment.Load(setup.Experiment, server.Root)
            : Experiment.Defaults("the setup", server.Root);
        experiment = laws.Adopt(Wire.Configure(chosen, setup.Settings, server), warnings, ended);
        _ = LawParameters.Read(experiment);
        LoopSettings settings;
        if (setup.HasExperiment)
        {
            VehicleRoad road = experiment.Get(Keys.Plant).ReadRoad(experiment, warnings)
                ?? throw CallLimiter.Invalid("this experiment has no SUMO road: send a road instead");
            (stretch, settings, beginMs) = (road.Stretch, road.Loop, road.BeginMs);
        }
        else
        {
            stretch = Wire.Read(setup.Road ?? throw CallLimiter.Invalid("the setup needs a road or an experiment"));
            long stepMs = Clock.Milliseconds(
                setup.HasStepLengthS ? Wire.Within(setup.StepLengthS, 0.001, 60, "step_length_s") : DefaultStep
            );
            settings = LoopReader.Read(
                experiment,
                new PlantTraits(
                    stepMs,
                    experiment.Get(Keys.AccGap),
                    Clock.Milliseconds(experiment.Get(Keys.Start) ?? 0)
                ),
                warnings
            );
        }

        if (settings.Controller.Law.AwaitsClient || Studies.Runs.MatchedGap.IsNeeded(experiment))
        {
            throw CallLimiter.Invalid(
                "this law needs a run of our own: use the simulation service, or give controller.matched_gap"
            );
        }

        statesShare = experiment.Has(Keys.ReportingShare) || setup.Settings.ContainsKey(Keys.ReportingShare.Name);
        Wire.RequireFewCells(stretch.Road, settings.Estimator);
        loop = new ControlLoop(stretch.Road, settings);
        snapshots = new SnapshotReader(stretch, experiment.Get(Keys.AccGap));
        idle = new IdleWatch(loop, snapshots, warnings);
    }

    private ControllerSettings Controller => loop.Settings.Controller;

    public V1.ControlResponse Greet() =>
        Finish(new V1.ControlResponse { Road = Wire.Write(stretch), PeriodS = Controller.Period }, includeFields: true);

    public V1.ControlResponse Answer(V1.VehicleReport report, V1.ControlRequest request)
    {
        RequireKind("vehicles");
        ReadOnlySpan<VehicleState> vehicles = snapshots.Read(report.Vehicles);
        (long timeMs, bool isControlStep) = Tick(report.TimeS);
        if (isControlStep)
        {
            loop.Sense(timeMs, vehicles);
            loop.Act(timeMs);
        }
        else
        {
            loop.Deliver(timeMs);
        }

        return Commands(timeMs, request);
    }

    public V1.ControlResponse Answer(V1.Arrivals arrivals, V1.ControlRequest request)
    {
        RequireKind("arrivals");
        validator ??= StartArrivals();
        (long timeMs, bool isControlStep) = Tick(arrivals.TimeS);
        validator.Take(arrivals, timeMs, beginMs!.Value);
        if (isControlStep)
        {
            validator.Drive(loop, timeMs);
        }
        else
        {
            loop.Deliver(timeMs);
        }

        return Commands(timeMs, request);
    }

    public V1.ControlResponse Answer(V1.FieldReport report, V1.ControlRequest request)
    {
        RequireKind("fields");
        profiles ??= StartProfiles();
        double[][] densities = Wire.ReadByNode(
            report.Lanes.Select(lane => lane.DensityVpm),
            loop.Estimator.Fields,
            0,
            1,
            "density_vpm"
        );
        double[][] speeds = Wire.ReadByNode(
            report.Lanes.Select(lane => lane.SpeedMps),
            loop.Estimator.Fields,
            0,
            200,
            "speed_mps"
        );
        (long timeMs, bool isControlStep) = Tick(report.TimeS);
        if (isControlStep)
        {
            foreach ((int i, Estimation.LaneField field) in loop.Estimator.Fields.Index())
            {
                densities[i].CopyTo(field.Density, 0);
                speeds[i].CopyTo(field.Speed, 0);
            }

            profiles.Act(timeMs);
        }

        profiles.Deliver(timeMs);
        idle.AfterFields(timeMs, profiles.Controller);
        return Finish(
            new V1.ControlResponse
            {
                DueProfiles = { profiles.Applied.Select(gaps => new V1.GapProfile { GapS = { gaps } }) },
                IssuedProfiles = { profiles.Issued.Select(gaps => new V1.GapProfile { GapS = { gaps } }) },
                NextTimeS = ClientTime(Math.Min(nextStepMs, profiles.NextDueMs)),
            },
            request.IncludeFields
        );
    }

    private V1.ControlResponse Commands(long timeMs, V1.ControlRequest request)
    {
        if (loop.MessagesInFlight > ServerOptions.MostMessagesInFlight)
        {
            throw CallLimiter.TooMuch($"the link holds more than {ServerOptions.MostMessagesInFlight} messages");
        }

        var response = new V1.ControlResponse
        {
            Commands = { request.IncludeCommands ? loop.Settled.Select(Write) : [] },
            NextTimeS = ClientTime(Math.Min(nextStepMs, loop.NextDueMs)),
        };
        foreach ((string id, Command change) in loop.Changes)
        {
            if (change.ValueOf(CommandKind.Gap) is { } gap)
            {
                response.Gaps.Add(new V1.VehicleGap { Id = id, GapS = gap });
            }
            else if (change.Kind == CommandKind.Acceleration)
            {
                response.Accelerations.Add(
                    change.Value is { } value
                        ? new V1.VehicleAcceleration { Id = id, AccelerationMps2 = value }
                        : new() { Id = id }
                );
            }
            else
            {
                response.Speeds.Add(
                    change.Value is { } speed ? new V1.VehicleSpeed { Id = id, SpeedMps = speed } : new() { Id = id }
                );
            }
        }

        idle.AfterVehicles(timeMs);
        loop.Settled.Clear();
        return Finish(response, request.IncludeFields);
    }

    private void RequireKind(string kind)
    {
        if ((streamKind ??= kind) != kind)
        {
            throw CallLimiter.OutOfOrder($"this stream sends {streamKind}, so it cannot send {kind}");
        }
    }

    // Unless the client says that its reports are nearly all there are, their count is taken for no density.
    private ArrivalValidator StartArrivals()
    {
        LoopSettings settings = loop.Settings;
        LinkSettings link = settings.Link;
        if (Controller.Law.NeedsRadar)
        {
            throw CallLimiter.Invalid(
                "a law that reads the cars' radars needs every vehicle: send vehicles, not arrivals"
            );
        }

        if (link.Uplink is not { IsPlainDelay: true, Delay.Mean: 0 } || link.Detectors.AreAny)
        {
            warnings.Add(
                "The uplink's delay and loss and the detectors in the settings are not simulated, since arrivals have come over the client's own."
            );
        }

        link = link with { IsClients = true, ReportingShare = statesShare ? link.ReportingShare : 0 };
        loop = new ControlLoop(
            stretch.Road,
            settings with
            {
                Link = link,
                Estimator = settings.Estimator with { Filters = true },
            }
        );
        idle = new IdleWatch(loop, snapshots, warnings);
        return new ArrivalValidator(stretch.Road, snapshots, link.ReportTimeoutMs + Controller.PeriodMs, warnings);
    }

    private ProfileLoop StartProfiles()
    {
        LinkSettings link = loop.Settings.Link;
        return
            Controller.Law.GivesSpeeds
            || Controller.Law.SeesCars
            || !link.Uplink.IsPlainDelay
            || !link.Downlink.IsPlainDelay
            ? throw CallLimiter.Invalid("fields go with a time-gap law on fields and constant delays only")
            : new ProfileLoop(
                loop.Estimator.Fields,
                stretch.Road.Length,
                Controller,
                Clock.RoundUp(Clock.Milliseconds(link.NominalDelay), loop.Settings.StepMs),
                experiment.Get(Keys.AccGap),
                LoopReader.ReadTraffic(experiment).AccShare
            );
    }

    // Without a scenario to say when it begins, time counts from the control period of the first report.
    private (long TimeMs, bool IsControlStep) Tick(double time)
    {
        long clientMs = Clock.Milliseconds(Wire.Within(time, 0, LatestTime, "time_s")),
            periodMs = Controller.PeriodMs;
        beginMs ??= clientMs / periodMs * periodMs;
        long timeMs = clientMs - beginMs.Value;
        if (timeMs <= lastMs)
        {
            throw CallLimiter.Invalid(
                lastMs < 0
                    ? $"time_s is {time}, before the scenario's begin"
                    : $"time_s must rise, but {time} came after {ClientTime(lastMs)}"
            );
        }

        if (lastMs >= 0 && timeMs >= nextStepMs + periodMs)
        {
            warnings.Add(
                "A control step was skipped, so the predictor's history is out of step. Report at next_time_s, or lengthen controller.period."
            );
        }

        bool isControlStep = timeMs >= nextStepMs;
        (lastMs, nextStepMs) = (timeMs, ((timeMs / periodMs) + 1) * periodMs);
        return (timeMs, isControlStep);
    }

    private double ClientTime(long timeMs) => Clock.Seconds(timeMs + beginMs!.Value);

    private V1.Command Write(CommandRecord record)
    {
        var command = new V1.Command
        {
            Vehicle = record.Vehicle,
            IssuedS = ClientTime(record.IssuedMs),
            Fate = CommandMetrics.FateNames[(int)record.Fate],
        };
        if (record.ArrivalMs is { } arrivalMs)
        {
            command.ArrivedS = ClientTime(arrivalMs);
        }

        if (record.UsedMs is { } usedMs)
        {
            command.UsedS = ClientTime(usedMs);
        }

        if (record.Gap is { } gap)
        {
            command.GapS = gap;
        }

        if (record.Command.ValueOf(CommandKind.Speed) is { } speed)
        {
            command.SpeedMps = speed;
        }

        if (record.Command.ValueOf(CommandKind.Acceleration) is { } acceleration)
        {
            command.AccelerationMps2 = acceleration;
        }

        return command;
    }

    private V1.ControlResponse Finish(V1.ControlResponse response, bool includeFields)
    {
        response.Fields.Add(includeFields ? loop.PresentFields.Select(Wire.Write) : []);
        response.Warnings.Add(untold);
        untold.Clear();
        return response;
    }
}
