using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Scenarios;

/// <summary>A scenario that we ship. Its road and its experiment file, which holds its defaults, are in sumo-scenarios/NAME/.</summary>
internal abstract class BuiltInScenario(string name)
{
    public static readonly IReadOnlyList<BuiltInScenario> All =
    [
        new RingScenario(),
        new FreewayScenario(),
        new MergeScenario(),
        new OnrampScenario(),
        new PlatoonScenario(),
    ];

    public string Name { get; } = name;

    /// <summary>The keys that this scenario brings with it.</summary>
    public virtual IEnumerable<Key> OwnKeys => [];

    /// <summary>Those of the common keys under <c>scenario</c> that it reads.</summary>
    public virtual IEnumerable<Key> CommonKeys => [];

    /// <summary>The mix that it runs when the user names none.</summary>
    public virtual string Mix => "default";

    /// <summary>The vehicle that only sets the pace: no law sees or steers it, and it is not scored.</summary>
    public virtual string? LeadVehicle => null;

    /// <summary>The lowest layer of its experiments.</summary>
    public Node Defaults => Yaml.ParseFile(ShippedFiles.Read($"{Name}/{Name}.yaml")!, $"the built-in {Name}.yaml", "");

    /// <summary>Every key that some built-in scenario reads.</summary>
    public static IEnumerable<Key> KeysOfAll => All.SelectMany(scenario => scenario.KeysTaken).Distinct();

    public IEnumerable<Key> KeysTaken => CommonKeys.Concat(OwnKeys);

    public static BuiltInScenario Read(Node node)
    {
        string name = Parse.OneOf([.. All.Select(scenario => scenario.Name)])(node);
        return All.First(scenario => scenario.Name == name);
    }

    /// <summary>Writes the SUMO scenario, and returns the run's times.</summary>
    public abstract Schedule Write(ScenarioRequest order);
}
