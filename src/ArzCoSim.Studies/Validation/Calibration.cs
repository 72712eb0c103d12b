using ArzCoSim.Control;
using ArzCoSim.Identification;
using ArzCoSim.Input;
using ArzCoSim.Laws;
using ArzCoSim.Metrics;
using ArzCoSim.Model;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Validation;

/// <summary>Probes a scenario with a dither on the gap, and fits the law's model to its response.</summary>
internal static class Calibration
{
    public const string FileName = "model.yaml";

    private const string Probes = "probes";

    // Far from the seeds that people test on.
    private const int SeedOffset = 1000;

    /// <summary>All that a calibration may write into its folder.</summary>
    public static string[] Entries => [FileName, Probes];

    public static ModelFit Execute(Experiment experiment, StudyOptions options) =>
        experiment.Get(Keys.Plant).Calibrate(experiment, options);

    /// <summary>The traffic's nonlinearity biases the fit as the dither (RMS, s) grows, so it is only as large as the plant's noise asks.</summary>
    public static ModelFit Probe(Experiment experiment, StudyOptions options, double ditherRms)
    {
        Experiment probe = experiment
            .Without("link")
            .With(Keys.Model, Keys.Model.Default.Value)
            .With(Keys.Delay, "0 s")
            .Under(External.Law)
            .With(Keys.TrimTime, "0 s");
        RunSession.Prepare(probe, new RunOptions { Folder = "", HasClient = true }, []).Dispose();
        ResultFolder.Prepare(options.Folder, options.Overwrite, Entries);
        int[] seeds = [.. Enumerable.Range(experiment.Get(Keys.Seed) + SeedOffset, experiment.Get(Keys.Seeds))];
        FieldHistoryRun[] runs = FieldHistoryRun.ExecuteAll(
            [
                .. seeds.Select(seed =>
                    (
                        $"{Probes}/seed{seed}",
                        probe
                            .With(Keys.Seed, $"{seed}")
                            .Under(Law.ForEachLane("dither", () => new Dither(seed, ditherRms))),
                        0.0
                    )
                ),
            ],
            options
        );
        ModelFit fit = ModelFit.Of([.. runs.SelectMany(run => run.Tapes)]);
        ControllerSettings controller = runs[0].Tapes[0].Controller;
        double share = controller.Model.AccShare ?? runs.Average(run => run.Run[MetricSet.AccShare]) ?? 0;
        Save(
            options.Folder,
            fit,
            experiment,
            runs[0].Run.Summary.SumoVersion ?? runs[0].Run.Summary.Plant,
            $"acc_share: {100 * share:0.##}%",
            $"time_gap: {controller.TimeGap:0.###} s",
            $"seeds: [{string.Join(", ", seeds)}]"
        );
        return fit;
    }

    /// <summary>Each constant's key and its value with a unit.</summary>
    public static IEnumerable<(string Key, string Value)> Show(LinearModel model) =>
        [
            ("density", Show(1000 * model.Density, "veh/km")),
            ("speed", Show(model.Speed, "m/s")),
            ("wave_speed", Show(model.WaveSpeed, "m/s")),
            ("relaxation", Show(model.Relaxation, "s")),
            ("authority", Show(model.Authority, "m/s^3")),
        ];

    /// <summary>Writes model.yaml. The facts are entries that say what it was fitted on.</summary>
    public static void Save(string folder, ModelFit fit, Experiment experiment, string plant, params string[] facts) =>
        File.WriteAllText(
            Path.Combine(folder, FileName),
            string.Join(
                '\n',
                [
                    "# A calibration. Use it with 'controller.model: model.yaml'. It holds for the traffic that it was fitted on.",
                    $"version: {experiment.Get(Keys.Version)}",
                    .. Show(fit.Model).Select(each => $"{each.Key}: {each.Value}"),
                    "uncertainty:  # standard errors",
                    .. Show(fit.Uncertainty).Select(each => $"  {each.Key}: {each.Value}"),
                    "fit:",
                    $"  experiment: {Yaml.Quote(experiment.Name)}",
                    $"  plant: {Yaml.Quote(plant)}",
                    .. facts.Select(fact => $"  {fact}"),
                    $"  skill: {fit.Skill:0.###}  # at {fit.Horizon} s, on {fit.ScoredOn}",
                    $"  doubts: [{string.Join(", ", fit.Doubts.Select(Yaml.Quote))}]",
                    "",
                ]
            )
        );

    private static string Show(double value, string unit) =>
        double.IsFinite(value) ? $"{value:0.#####} {unit}" : ModelFile.Undetermined;
}
