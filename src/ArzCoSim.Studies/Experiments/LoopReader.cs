using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Input;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Model;
using ArzCoSim.Prediction;

namespace ArzCoSim.Studies.Experiments;

/// <summary>What the loop's settings need to know of the plant.</summary>
/// <param name="StepMs">The plant's step.</param>
/// <param name="OwnGap">The controlled vehicles' mean own gap, s.</param>
/// <param name="StartMs">When control starts.</param>
/// <param name="AccShare">The share of connected vehicles; null if only the run will show it.</param>
/// <param name="Fleet">How they follow; null if no vType tells.</param>
internal readonly record struct PlantTraits(
    long StepMs,
    double OwnGap,
    long StartMs,
    double? AccShare = null,
    FleetResponse? Fleet = null
);

/// <summary>Turns an experiment's controller, estimator and link keys into the loop's settings, fitted to the plant's step.</summary>
internal static class LoopReader
{
    public static LoopSettings Read(Experiment experiment, PlantTraits plant, Warnings warnings)
    {
        long wantedMs = Clock.Milliseconds(experiment.Get(Keys.Period));
        long periodMs =
            plant.StepMs
            * Math.Max(1, (long)Math.Round((double)wantedMs / plant.StepMs, MidpointRounding.AwayFromZero));
        NoteRounding("The control period", wantedMs, periodMs, plant.StepMs, warnings);
        ControllerSettings controller = ReadController(experiment, plant, periodMs, warnings);
        SetGap.Check(controller, warnings);
        return new LoopSettings
        {
            Seed = experiment.Get(Keys.Seed),
            StepMs = plant.StepMs,
            Estimator = ReadEstimator(experiment),
            Controller = controller,
            Link = ReadLink(experiment, plant.StepMs, periodMs, warnings),
            Compliance = experiment.Get(Keys.Compliance),
        };
    }

    public static EstimatorSettings ReadEstimator(Experiment experiment) =>
        Keys.Sensors.Apply(
            experiment,
            new(experiment.Get(Keys.Cell), experiment.Get(Keys.Bandwidth), experiment.Get(Keys.Lanes) == "pooled")
        );

    /// <summary>The model of a controller that has no calibration.</summary>
    /// <param name="experiment">The keys.</param>
    /// <param name="fleet">How the controlled cars follow; null stands for the paper's.</param>
    /// <param name="gap">Their set gap, s.</param>
    public static ModelSettings ReadMeasuredModel(Experiment experiment, FleetResponse? fleet = null, double gap = 0)
    {
        var model = new ModelSettings { Fleet = fleet ?? FleetResponse.QuickAcc };
        return model with
        {
            IsLocal = experiment.Get(Keys.OperatingPoint) == "local",
            Relaxation = experiment.Get(Keys.Relaxation) ?? (model.Relaxation * model.Fleet.RelaxationFactor(gap)),
            ManualGap = experiment.Get(Keys.ManualGap),
            FilterTime = experiment.Get(Keys.FilterTime),
        };
    }

    /// <summary>The paper's mixture: Table I, with what the experiment changes of it.</summary>
    public static MixedTraffic ReadTraffic(Experiment experiment)
    {
        var table = new MixedTraffic();
        return table with
        {
            AccShare = experiment.Get(Keys.AccShare) ?? table.AccShare,
            Inflow = (experiment.Get(Keys.Plant).RunsScenario ? null : experiment.Get(Keys.Inflow)) ?? table.Inflow,
            VehicleLength = experiment.Get(Keys.PdeVehicleLength),
            AccRelaxation = experiment.Get(Keys.PdeAccRelaxation),
            ManualRelaxation = experiment.Get(Keys.PdeManualRelaxation),
            ManualGap = experiment.Get(Keys.ManualGap),
            AccGap = experiment.Get(Keys.AccGap),
        };
    }

    private static ControllerSettings ReadController(
        Experiment experiment,
        PlantTraits plant,
        long periodMs,
        Warnings warnings
    )
    {
        Law law = experiment.Law;
        (double min, double max) = (experiment.Get(Keys.MinGap), experiment.Get(Keys.MaxGap));
        double timeGap = (law.Matches is { } match ? experiment.Get(Keys.OfLaws[match.Key]) : null)
            ?? experiment.Get(Keys.TimeGap)
            ?? plant.OwnGap;
        if (min >= max)
        {
            throw experiment.Error(
                experiment.Has(Keys.MinGap) ? Keys.MinGap : Keys.MaxGap,
                $"controller.min_gap ({min} s) must be below controller.max_gap ({max} s)"
            );
        }

        if (law.UsesModel && (timeGap < min || timeGap > max))
        {
            throw experiment.Error(
                Keys.TimeGap,
                $"the time gap of {timeGap:0.###} s is outside controller.min_gap and controller.max_gap ({min} to {max} s)"
            );
        }

        double recovery = experiment.Get(Keys.Recovery);
        if (law is { GivesGaps: true, IsLimited: true } && recovery > 0 && timeGap + recovery > max)
        {
            throw experiment.Error(
                Keys.Recovery,
                $"the mean gap could rise to {timeGap + recovery:0.###} s, above controller.max_gap ({max} s). Raise that, or borrow less"
            );
        }

        if (recovery == 0 && experiment.Has(Keys.RecoverySchedule))
        {
            warnings.Add("controller.recovery_schedule has no effect, because controller.recovery is 0.");
        }

        if (law.UsesModel && Math.Abs(timeGap - plant.OwnGap) > 0.05)
        {
            warnings.Add(
                $"The law holds a mean gap of {timeGap:0.##} s, while these vehicles keep {plant.OwnGap:0.##} s on their own. That alone changes the traffic: compare with 'matched'."
            );
        }

        FleetResponse? fleet = plant.Fleet
            ?? (
                experiment.Get(Keys.Plant).RunsScenario
                    ? AccModels.ResponseOf(experiment.Get(Keys.AccModel), timeGap)
                    : null
            );
        ModelSettings model = ReadMeasuredModel(experiment, fleet, timeGap) with
        {
            AccShare = plant.AccShare * experiment.Get(Keys.Compliance),
        };
        Node choice = experiment.Get(Keys.Model);
        if (ModelFile.IsCalibration(choice))
        {
            model = new CalibrationUse(model.AccShare, timeGap, experiment.Get(Keys.ScaleModel)).Apply(
                choice,
                model,
                law.UsesModel ? warnings : []
            );
        }
        else if (choice.Text == "paper")
        {
            model = model with { Fixed = ReadTraffic(experiment).Linearise() };
        }

        if (model.Fixed is { Authority: 0 } && law.UsesModel)
        {
            throw experiment.Error(Keys.AccShare, "with no ACC vehicle the paper's model has no input to control");
        }

        return new ControllerSettings
        {
            Law = law,
            LawValues = Keys.OfLaws.Read(experiment),
            StartMs = plant.StartMs,
            PeriodMs = periodMs,
            TimeGap = timeGap,
            MinGap = min,
            MaxGap = max,
            Ramp = experiment.Get(Keys.Ramp),
            GapLevels = experiment.Get(Keys.GapLevels),
            Recovery = experiment.Get(Keys.Recovery),
            RecoverySchedule = experiment.Get(Keys.RecoverySchedule),
            Horizon = experiment.Get(Keys.Horizon),
            TrimTime = experiment.Get(Keys.TrimTime),
            CriticalDensity = experiment.Get(Keys.CriticalDensity),
            Model = model,
        };
    }

    private static LinkSettings ReadLink(Experiment experiment, long stepMs, long periodMs, Warnings warnings)
    {
        if (experiment.Has(Keys.Delay) && Keys.Downlink.GivesDelay(experiment))
        {
            warnings.Add("link.delay has no effect, because link.downlink gives a delay of its own.");
        }

        double period = Clock.Seconds(periodMs);
        var link = new LinkSettings
        {
            Downlink = Keys.Downlink.Read(experiment, experiment.Get(Keys.Delay), period),
            Uplink = Keys.Uplink.Read(experiment, 0, period),
            Broadcast = experiment.Get(Keys.Mode) == "broadcast",
            LeadMs = Clock.Milliseconds(experiment.Get(Keys.Timed) ?? 0),
            CommandTimeoutMs = Clock.Milliseconds(experiment.Get(Keys.CommandTimeout)),
            ReportTimeoutMs = Math.Max(Clock.Milliseconds(experiment.Get(Keys.ReportTimeout)), periodMs),
            ReportingShare = experiment.Get(Keys.ReportingShare),
            PositionNoise = experiment.Get(Keys.PositionNoise),
            SpeedNoise = experiment.Get(Keys.SpeedNoise),
            SpacingNoise = experiment.Get(Keys.SpacingNoise),
            Detectors = Keys.Sensors.ReadDetectors(experiment, periodMs, warnings),
        };
        foreach (TraceDelay trace in new[] { link.Downlink.Delay, link.Uplink.Delay }.OfType<TraceDelay>())
        {
            trace.Assumptions.ToList().ForEach(warnings.Add);
        }

        if (link.Downlink.Delay is ConstantDelay down)
        {
            long wantedMs = Math.Max(Clock.Milliseconds(down.Delay), link.LeadMs);
            NoteRounding("The downlink's delay", wantedMs, Clock.RoundUp(wantedMs, stepMs), stepMs, warnings);
        }

        if (link.Uplink.Delay is ConstantDelay up && Clock.Milliseconds(up.Delay) % periodMs != 0)
        {
            warnings.Add(
                $"Reports are read at control steps, so the uplink's delay of {up.Delay} s acts as {Clock.Seconds(Clock.RoundUp(Clock.Milliseconds(up.Delay), periodMs))} s."
            );
        }

        return link;
    }

    private static void NoteRounding(string what, long wantedMs, long fittedMs, long stepMs, Warnings warnings)
    {
        if (fittedMs != wantedMs)
        {
            warnings.Add(
                $"{what} of {Clock.Seconds(wantedMs)} s was rounded to {Clock.Seconds(fittedMs)} s, to fit the step length of {Clock.Seconds(stepMs)} s."
            );
        }
    }
}
