using ArzCoSim.Studies.Plants;
using ArzCoSim.Studies.Scenarios;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.BuiltIn;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Options;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Experiments;

/// <summary>An experiment's scenario, the user's or a built-in one, with its times and its controlled vehicles.</summary>
/// <param name="Scenario">What SUMO runs.</param>
/// <param name="Schedule">The run's times.</param>
/// <param name="Equipment">Which vehicles take commands.</param>
/// <param name="TrafficOn">How much of a stretch's traffic each vType makes.</param>
/// <param name="LeadVehicle">The vehicle that sets the pace, if there is one.</param>
internal sealed record ScenarioSource(
    Scenario Scenario,
    Schedule Schedule,
    Equipment Equipment,
    Func<Stretch, IReadOnlyDictionary<string, double>> TrafficOn,
    string? LeadVehicle = null
)
{
    public const double DefaultAccShare = 0.15;

    /// <summary>The share of connected vehicles; null if only the run will show it.</summary>
    public double? AccShare { get; init; } = Equipment.Share;

    public IReadOnlyList<Fact> Facts { get; init; } = [];

    public static ScenarioSource Read(
        Experiment experiment,
        string sumocfg,
        InputFiles files,
        SumoInstallation sumo,
        Warnings warnings
    )
    {
        Refuse(
            experiment,
            [.. BuiltInScenario.KeysOfAll, Keys.Mix, Keys.Order],
            "it applies to the built-in scenarios only, not to scenario.sumocfg"
        );
        var scenario = Scenario.Load(
            files.Resolve(sumocfg, Environment.CurrentDirectory, Keys.Sumocfg.Name),
            files,
            experiment.Get(Keys.SumoArguments),
            OptionCatalogue.Of(sumo)
        );
        var schedule = Schedule.Read(experiment, scenario.Config.End - scenario.Begin, scenario.DemandSpan);
        double duration = Clock.Seconds(schedule.DurationMs);
        ScenarioChecks.CheckDuration(scenario, duration, warnings);
        if (!experiment.Has(Keys.Seed))
        {
            ScenarioChecks.CheckSeed(scenario.Config, experiment.Get(Keys.Seed), warnings);
        }

        Equipment equipment = experiment.Has(Keys.AccTypes)
            ? Equipment.OfTypes(scenario.Demand, experiment.Get(Keys.AccTypes), scenario.Config.Path)
            : Equipment.OfShare(
                scenario.Demand,
                experiment.Get(Keys.AccShare) ?? DefaultAccShare,
                experiment.Get(Keys.Seed),
                AccModels.Designs(experiment.Get(Keys.AccModel), experiment.Get(Keys.AccGap))
            );
        return new(scenario, schedule, equipment, stretch =>
            TrafficCensus.DistanceByType(scenario, stretch, scenario.Begin + duration)
        );
    }

    /// <summary>Writes the experiment's built-in scenario into a folder, and reads it from there.</summary>
    public static ScenarioSource Make(
        Experiment experiment,
        string path,
        InputFiles files,
        SumoInstallation sumo,
        Warnings warnings
    )
    {
        BuiltInScenario builtIn = experiment.Get(Keys.BuiltIn);
        Refuse(
            experiment,
            BuiltInScenario.KeysOfAll.Except(builtIn.KeysTaken),
            $"the built-in {builtIn.Name} has no such setting. It takes {string.Join(", ", builtIn.KeysTaken.Select(key => key.Name))}"
        );
        VehicleMix mix = ScenarioRequest.ReadMix(experiment, builtIn, warnings);
        var folder = new ScenarioFolder(path, builtIn.Name, sumo);
        var request = new ScenarioRequest(experiment, mix, folder, files, warnings);
        Schedule schedule = builtIn.Write(request);

        // Asking SUMO for its options starts a process, and our own configurations need no asking.
        IReadOnlyList<string> arguments = experiment.Get(Keys.SumoArguments);
        var ownFiles = new InputFiles(files.IsConfined ? path : null);
        var scenario = Scenario.Load(
            folder.Sumocfg,
            ownFiles,
            arguments,
            arguments.Count > 0 ? OptionCatalogue.Of(sumo) : null
        );

        // What the arguments bring from elsewhere counts in a sweep's fingerprint.
        foreach (string file in ownFiles.Seen.Where(file => Path.GetDirectoryName(file) != path))
        {
            files.Note(file, path, SumoArguments.Place);
        }

        IEnumerable<Named> controlled = experiment.Has(Keys.AccTypes)
            ? experiment.Get(Keys.AccTypes)
            : mix.ConnectedTypes.Select(id => new Named(id, Keys.Mix.Name));
        return new(
            scenario,
            schedule,
            Equipment.OfTypes(scenario.Demand, controlled, scenario.Config.Path),
            _ => mix.SharesOfTypes,
            builtIn.LeadVehicle
        )
        {
            Facts = request.Facts,
            AccShare = experiment.Has(Keys.AccTypes)
                ? null
                : mix.Classes.Where(kind => kind.IsConnected).Sum(kind => kind.Share),
        };
    }

    private static void Refuse(Experiment experiment, IEnumerable<Key> keys, string reason)
    {
        if (keys.FirstOrDefault(experiment.Has) is { } key)
        {
            throw experiment.Error(key, reason);
        }
    }
}
