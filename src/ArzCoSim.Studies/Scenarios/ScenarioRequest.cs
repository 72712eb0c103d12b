using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Scenarios;

/// <summary>What a built-in scenario is made from, and where.</summary>
/// <param name="Experiment">The keys.</param>
/// <param name="Mix">The vehicles.</param>
/// <param name="Folder">Where to write.</param>
/// <param name="Files">The gate for any file of the user's, which also enters it in a sweep's fingerprint.</param>
/// <param name="Warnings">For what the user should know.</param>
internal sealed record ScenarioRequest(
    Experiment Experiment,
    VehicleMix Mix,
    ScenarioFolder Folder,
    InputFiles Files,
    Warnings Warnings
)
{
    private const double MostVehicles = 2e6;

    /// <summary>What <c>check</c> is to say of the files that the scenario read.</summary>
    public List<Fact> Facts { get; } = [];

    public int Seed => Experiment.Get(Keys.Seed);

    /// <summary>The mix of an experiment on a built-in scenario.</summary>
    public static VehicleMix ReadMix(Experiment experiment, BuiltInScenario scenario, Warnings warnings)
    {
        string model = experiment.Get(Keys.AccModel);
        if (model == AccModels.Own)
        {
            throw experiment.Error(Keys.AccModel, "a built-in scenario takes each class's model from vehicles.mix");
        }

        if (experiment.Has(Keys.Mix) && model != experiment.Without("vehicles").Get(Keys.AccModel))
        {
            warnings.Add("vehicles.acc_model has no effect, because vehicles.mix gives each class its model.");
        }

        IReadOnlyList<VehicleClass> own = MixReader.Named(scenario.Mix);
        IReadOnlyList<VehicleClass> classes = MixReader.WithDrivers(
            experiment.Get(Keys.Mix) ?? (model == AccModels.Fitted ? AccModels.WithFittedCars(own) : own),
            own
        );
        if (experiment.Get(Keys.AccShare) is { } share)
        {
            classes = MixReader.WithConnectedShare(classes, share)
                ?? throw experiment.Error(
                    Keys.AccShare,
                    "to have this share, the mix needs both connected and other classes"
                );
        }

        return new VehicleMix(
            WithAccGap(classes, experiment),
            experiment.Get(Keys.Order),
            experiment.Get(Keys.PlatoonSize)
        );
    }

    /// <summary><c>scenario.length</c>, m.</summary>
    public double Length(double shortest = 0)
    {
        double length = Experiment.Get(Keys.Length)!.Value;
        if (length < shortest)
        {
            throw Experiment.Error(Keys.Length, $"the {Experiment.Get(Keys.BuiltIn).Name} needs {shortest} m or more");
        }

        return length;
    }

    public RouteFile OpenRoutes() => Folder.OpenRoutes(Mix, Seed);

    /// <summary>Sends vehicles down each route for the whole run, at the rate that a key gives.</summary>
    public void Feed(RouteFile routes, Schedule schedule, params (string Route, Key<double?> Rate)[] feeds)
    {
        double duration = Clock.Seconds(schedule.DurationMs);
        (string Route, double Rate)[] rates = [.. feeds.Select(feed => (feed.Route, Experiment.Get(feed.Rate) ?? 0))];
        if (duration * rates.Sum(feed => feed.Rate) > MostVehicles)
        {
            throw Experiment.Error(Keys.Duration, $"this would feed more than {MostVehicles:0} vehicles");
        }

        routes.Feed(duration, rates);
    }

    // A resolved experiment holds this key's default beside any mix, so the default cannot mean a change.
    // With a mix of other gaps, a sweep over the key would then skip that one value in silence.
    private static IReadOnlyList<VehicleClass> WithAccGap(IReadOnlyList<VehicleClass> classes, Experiment experiment)
    {
        if (!experiment.Has(Keys.AccGap))
        {
            return classes;
        }

        if (
            classes.FirstOrDefault(kind => kind.IsConnected && kind.Gap != Keys.AccGap.Read(Keys.AccGap.Default)) is
            { } own
        )
        {
            throw experiment.Error(
                Keys.AccGap,
                $"class '{own.Name}' has a gap of its own. Change its 'gap' in vehicles.mix"
            );
        }

        return [.. classes.Select(kind => kind.IsConnected ? kind with { Gap = experiment.Get(Keys.AccGap) } : kind)];
    }
}
