using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Scenarios;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Scorecards;

/// <summary>The scorecard's cases, which are the experiment files in sumo-scenarios/scorecard.</summary>
internal static class Suite
{
    /// <summary>Papers cite it, so it goes up with any change to the cases or to how they are scored.</summary>
    public const int Version = 1;

    public static readonly IReadOnlyList<string> Cases =
    [
        "waves",
        "free-flow",
        "few-cars",
        "short-delay",
        "long-delay",
        "lossy-link",
        "few-reports",
        "slow-cars",
        "quick-cars",
        "three-gaps",
        "jammed-ring",
        "on-ramp",
    ];

    // Keys that say which seeds to run, where, how to read a drive or what to keep.
    private static readonly string[] Neutral =
    [
        "seed",
        "sweep.",
        "slurm.",
        "output.",
        "sumo.binary",
        "sumo.timeout",
        $"{PlatoonScenario.Leader.Name}_",
    ];

    /// <summary>The named cases, in the suite's order.</summary>
    public static IEnumerable<string> Select(Axis named) =>
        Cases.Intersect([.. named.Values.Select(Parse.OneOf([.. Cases]))]);

    /// <summary>A setting that only some built-in roads take, such as a drive's unit, goes to the cases on those.</summary>
    public static IEnumerable<Assignment> SettingsFor(Experiment experiment, List<Assignment> settings)
    {
        if (settings.Find(each => each.Key.Value == Keys.Law.Name) is { } law)
        {
            throw law.Key.Error("a scorecard takes its laws from --laws");
        }

        HashSet<string> foreign =
        [
            .. BuiltInScenario.KeysOfAll.Except(experiment.Get(Keys.BuiltIn).KeysTaken).Select(key => key.Name),
        ];
        return settings.Where(each => !foreign.Contains(each.Key.Value));
    }

    /// <summary>The settings that make a score another than the suite's, as they were typed.</summary>
    public static string[] Changes(List<Assignment> settings, string[] sumoArguments) =>
        [
            .. from each in settings
            where !Neutral.Any(start => each.Key.Value.StartsWith(start, StringComparison.Ordinal))
            select $"{each.Key.Value}={Axis.Label(each.Value)}",
            .. sumoArguments.Length > 0 ? [$"SUMO's {string.Join(' ', sumoArguments)}"] : (string[])[],
        ];

    public static string ExperimentName(string name) => ExperimentSource.ScorecardPrefix + name;

    public static string Text(string name) => ShippedFiles.Read($"{ExperimentName(name)}.yaml")!;

    /// <summary>The comment that heads a case's file.</summary>
    public static string Description(string name) => Text(name).Split('\n')[0].TrimStart('#').Trim();
}
