using ArzCoSim.Control;
using ArzCoSim.Identification;
using ArzCoSim.Laws;
using ArzCoSim.Link;
using ArzCoSim.Metrics;
using ArzCoSim.Model;
using ArzCoSim.Prediction;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Validation;

/// <summary>Sets the PDE beside SUMO, on seeds that the model was not fitted on.</summary>
internal static class ValidationStudy
{
    private const double PictureLength = 150; // s

    private static readonly double[] ReplayHorizons = [2, 4, 10, 20, 30, 45, 60];

    public static ValidationResults Execute(Experiment experiment, StudyOptions options)
    {
        (double delay, List<string> warnings) = Check(experiment);
        ResultFolder.Prepare(options.Folder, options.Overwrite, ValidationResults.Entries);
        if (!ModelFile.IsCalibration(experiment.Get(Keys.Model)))
        {
            string folder = Path.Combine(options.Folder, ValidationResults.CalibrationFolder);
            warnings.AddRange(Calibration.Execute(experiment, options with { Folder = folder }).Doubts);
            experiment = experiment.With(Keys.Model, Path.GetFullPath(Path.Combine(folder, Calibration.FileName)));
        }

        // The PDE is held against the true fields, so the uplink is made perfect.
        experiment = experiment.Without("link.uplink");
        int[] fitted = [.. ModelFile.SeedsOf(experiment.Get(Keys.Model))];
        int[] seeds =
        [
            .. Enumerable
                .Range(experiment.Get(Keys.Seed), experiment.Get(Keys.Seeds) + fitted.Length)
                .Except(fitted)
                .Take(experiment.Get(Keys.Seeds)),
        ];
        string[] laws = [Baselines.None.Name, experiment.Law.Name];
        var plan = laws.SelectMany(law =>
                seeds.Select(seed =>
                    (
                        Name: $"{ValidationResults.RunsFolder}/{law}-seed{seed}",
                        experiment.With(Keys.Law, law).With(Keys.Seed, $"{seed}"),
                        delay
                    )
                )
            )
            .ToList();
        FieldHistoryRun[] runs = FieldHistoryRun.ExecuteAll(plan, options);
        List<FieldHistory> open = [.. runs[..seeds.Length].SelectMany(run => run.Tapes)],
            closed = [.. runs[seeds.Length..].SelectMany(run => run.Tapes)];

        LinearModel calibrated = AsUsed(
            ModelFile.Read(experiment.Get(Keys.Model)),
            closed[0].Controller,
            open,
            runs[^1].Run
        );
        MixedTraffic tableI = LoopReader.ReadTraffic(experiment);
        (string Name, LinearModel Linear, IArzModel Nonlinear)[] models =
        [
            (ValidationResults.Paper, tableI.Linearise(), tableI),
            (ValidationResults.Calibrated, calibrated, new FittedTraffic(calibrated, closed[0].Controller.TimeGap)),
        ];
        WritePicture(
            Path.Combine(options.Folder, ValidationResults.Replay),
            closed.MaxBy(history => Assumptions([history]).Congested)!,
            models
        );
        var results = new ValidationResults
        {
            Name = experiment.Name,
            Seeds = seeds,
            FittedSeeds = fitted,
            UncontrolledRuns = [.. plan.Take(seeds.Length).Select(run => run.Name)],
            ControlledRuns = [.. plan.Skip(seeds.Length).Select(run => run.Name)],
            Models = [.. models.Select(model => Facts(model.Name, model.Linear))],
            Skills =
            [
                .. ((double[])[4, 10, Math.Round(delay, 1)])
                    .Where(horizon => horizon > 0)
                    .Distinct()
                    .Order()
                    .SelectMany(horizon =>
                        models.Select(model => new ForecastSkill(
                            model.Name,
                            horizon,
                            Skill(open, horizon, model.Linear),
                            Skill(closed, horizon, model.Linear)
                        ))
                    ),
            ],
            ReplayHorizonsS = ReplayHorizons,
            Replays =
            [
                .. models.Select(model =>
                    Replay(model.Name, [.. open, .. closed], (history, first) =>
                        PdeReplay.Speeds(history, model.Nonlinear, first)
                    )
                ),
                Replay(ValidationResults.Unchanged, [.. open, .. closed], (history, first) =>
                    Enumerable.Repeat(history.Frames[first].Speed, history.Frames.Count - first)
                ),
            ],
            MeasuredWaveSpeedMps = open.Select(WaveMeasures.WaveSpeed).Average(),
            PredictedDecayPerS = Predictor.GainsOf(closed[0].Controller).Speed,
            MeasuredDecayPerS = closed.Select(WaveMeasures.DecayRate).Average(),
            Assumptions = Assumptions(closed),
            Warnings =
            [
                .. warnings.Concat(runs.SelectMany(run => run.Run.Summary.Warnings)).DistinctBy(Warnings.KindOf),
            ],
        };
        StoredJson.Save(
            Path.Combine(options.Folder, ValidationResults.FileName),
            results,
            StoredJson.Default.ValidationResults
        );
        return results;

        double? Skill(List<FieldHistory> tapes, double horizon, LinearModel model) =>
            new ForecastTrial(
                tapes,
                horizon,
                models.Max(each => each.Linear.Speed + Math.Max(0, each.Linear.WaveSpeed - ForecastTrial.FastestWave))
            ).Skill(model);
    }

    private static (double Delay, List<string> Warnings) Check(Experiment experiment)
    {
        using ISimulation simulation = RunSession.Prepare(experiment, new RunOptions { Folder = "" }, []);
        LinkSettings link = simulation.Link;
        return simulation.Controller.Law.UsesModel
            ? (
                link.NominalDelay - link.Uplink.Delay.Mean,
                link.Downlink.IsPlainDelay
                    ? []
                    : ["The PDE is fed every command at the downlink's mean delay, without its jitter or losses."]
            )
            : throw experiment.Error(
                Keys.Law,
                "a validation tests the PDE design, so it needs the law 'predictor' or 'uncompensated'"
            );
    }

    // A calibration of other traffic is judged as the law uses it: about this traffic's means, with its constants carried over.
    private static LinearModel AsUsed(
        LinearModel stored,
        ControllerSettings controller,
        List<FieldHistory> open,
        StoredRun run
    )
    {
        ModelSettings used = controller.Model;
        if (used.Authority == stored.Authority && double.IsFinite(stored.Density + stored.Relaxation))
        {
            return stored;
        }

        (double density, double speed) = ModelFit.OperatingPointOf(ModelFit.CongestedStates(open));
        return used.About(density, speed, run[MetricSet.AccShare] ?? 0, controller.TimeGap);
    }

    private static ModelFacts Facts(string name, LinearModel model) =>
        new(
            name,
            1000 * model.Density,
            model.Speed,
            model.WaveSpeed,
            model.Relaxation,
            model.Authority,
            model.VehicleLength,
            model.MixedGap
        );

    private static AssumptionShares Assumptions(List<FieldHistory> tapes)
    {
        Moments congested = default,
            inside = default,
            both = default;
        foreach (FieldHistory history in tapes)
        {
            foreach ((int frame, int node) in history.Controlled())
            {
                bool isCongested = history.IsCongested(frame, node),
                    isInside =
                        !history.Controller.IsAtLimit(history.Controller.TimeGap + history.Frames[frame].Command[node]);
                congested.Add(isCongested ? 1 : 0);
                inside.Add(isInside ? 1 : 0);
                both.Add(isCongested && isInside ? 1 : 0);
            }
        }

        return new AssumptionShares(congested.Mean ?? 0, inside.Mean ?? 0, both.Mean ?? 0);
    }

    private static ReplayErrors Replay(
        string name,
        List<FieldHistory> tapes,
        Func<FieldHistory, int, IEnumerable<double[]>> speedsFrom
    )
    {
        (double?[] errors, int started, int[] broken) = ReplayScore.Of(tapes, ReplayHorizons, speedsFrom);
        return new ReplayErrors(name, errors, started, broken[^1]) { BrokeDownBy = broken };
    }

    private static void WritePicture(
        string path,
        FieldHistory history,
        (string Name, LinearModel Linear, IArzModel Nonlinear)[] models
    )
    {
        using var table = new Table(path, "source", "time_s", "x_m", "speed_mps");
        int first = Math.Min(history.Start, history.Frames.Count - 1),
            stride = Math.Max(1, history.Grid.Count / 200);
        foreach (
            (string name, IEnumerable<double[]> speeds) in models
                .Select(model => (model.Name, PdeReplay.Speeds(history, model.Nonlinear, first)))
                .Prepend((ValidationResults.Sumo, history.Frames.Skip(first).Select(frame => frame.Speed)))
        )
        {
            foreach (
                (int step, double[] speed) in speeds
                    .Take((int)(PictureLength / history.Period))
                    .Index()
                    .Where(each => each.Index % 2 == 0)
            )
            {
                for (int i = 0; i < speed.Length; i += stride)
                {
                    table.Write(
                        name,
                        Cell.Rounded((first + step) * history.Period, 3),
                        Cell.Rounded(history.Grid.PositionOf(i), 2),
                        Cell.Rounded(speed[i], 3)
                    );
                }
            }
        }
    }
}
