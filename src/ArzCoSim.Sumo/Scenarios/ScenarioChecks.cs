namespace ArzCoSim.Sumo.Scenarios;

/// <summary>Warns of what a scenario asks for and does not get.</summary>
internal static class ScenarioChecks
{
    private const double LongIdle = 300; // s

    public static void CheckOptions(SumoConfig config, Warnings warnings)
    {
        foreach ((string name, string hint) in config.Unknown)
        {
            warnings.Add(
                $"{config.PlaceOf(name)}: this SUMO has no option {Spelling.Quote(name)}, and will not start.{hint}"
            );
        }

        if (config.IsOn(ScenarioStage.FuelByVolume))
        {
            warnings.Add(
                $"SUMO's option '{ScenarioStage.FuelByVolume}' is left out, so that fuel can be scored by mass. SUMO's own outputs give it in mg, not ml."
            );
        }

        if (config.Options.GetValueOrDefault("collision.action") == "none")
        {
            warnings.Add(
                "SUMO is told not to look for collisions, so a count of 0 does not mean that there were none."
            );
        }

        if (config.Time("max-depart-delay") is >= 0 and var patience)
        {
            warnings.Add(
                $"SUMO discards each vehicle that cannot enter within {patience} s (max-depart-delay), and the total time leaves those out. "
                    + "To have them wait, add '-- --max-depart-delay -1'."
                    + (
                        SumoXml.ParseNumber(config.Options.GetValueOrDefault("scale")) < 1
                            ? " The count also has the single vehicles that 'scale' leaves out, under every law alike."
                            : ""
                    )
            );
        }

        if (config.IsOn("random"))
        {
            warnings.Add(
                "SUMO's option 'random' is left out, so that runs repeat and laws meet the same traffic. Set seed instead."
            );
        }
    }

    /// <summary>For an experiment that leaves the seed at its default.</summary>
    public static void CheckSeed(SumoConfig config, int seed, Warnings warnings)
    {
        if (config.Options.TryGetValue("seed", out string? own) && own != $"{seed}")
        {
            warnings.Add(
                $"The experiment's seed {seed} replaces the sumocfg's {Spelling.Quote(own)}. Set the key 'seed' to use another."
            );
        }
    }

    /// <param name="scenario">One of the user's.</param>
    /// <param name="duration">Of the run, s.</param>
    /// <param name="warnings">Where to say it.</param>
    public static void CheckDuration(Scenario scenario, double duration, Warnings warnings)
    {
        double idle = scenario.DemandSpan.First;
        if (idle >= Math.Min(duration, LongIdle))
        {
            warnings.Add(
                $"The first vehicle departs at {scenario.Begin + idle} s, and the scenario begins at {scenario.Begin} s, "
                    + (
                        idle >= duration
                            ? "so the run ends before it. "
                            : $"so the network is empty for the first {idle} s of the run. "
                    )
                    + $"To begin there, add '-- --begin {Math.Floor(scenario.Begin + idle)}'."
            );
        }

        if (scenario.Config.End - scenario.Begin is { } own && duration > own + 1e-6)
        {
            warnings.Add(
                $"The run lasts {duration} s, but the scenario ends after {own} s, and so does each flow that has no end of its own. "
                    + $"To lengthen the scenario, add '-- --end {scenario.Begin + duration}'."
            );
        }
    }

    public static void CheckTypes(Scenario scenario, Equipment equipment, Warnings warnings)
    {
        double actionStep = scenario.Demand.DefaultActionStep;
        if (equipment.Conversions.Count > 0 && actionStep > scenario.Config.StepLength)
        {
            warnings.Add(
                $"The scenario's default.action-step-length holds for the equipped cars too, so their ACC acts only every {actionStep} s. "
                    + $"That delays commands, and above {ControlChecks.LongestAccStep} s ACC cars can collide. Give your own vTypes an actionStepLength instead."
            );
        }

        IEnumerable<(string Attribute, string Type)> misspelt =
            from type in scenario.Demand.UsedTypes
            from attribute in type.Attributes.Keys
            where !TypeAttributes.All.Contains(attribute) && !attribute.Contains(':') && attribute != "xmlns"
            select (attribute, type.Id);
        foreach ((string attribute, string type) in misspelt.DistinctBy(each => each.Attribute))
        {
            warnings.Add(
                $"vType '{type}' has the attribute {Spelling.Quote(attribute)}, which SUMO up to 1.27 does not know and ignores."
                    + Spelling.Suggest(attribute, TypeAttributes.All)
            );
        }

        foreach (
            TypeUse use in equipment.ControlledTypes.Count > 0
                ? scenario.TypeUses.Changers.DistinctBy(use => use.What)
                : []
        )
        {
            warnings.Add(
                $"{use.What} ({Short(use.Place)}) changes vehicles to the type '{use.Types[0]}' on their way. An equipped car then loses its ACC, "
                    + "and a vehicle takes commands only while its type is a controlled one."
            );
        }

        foreach (
            TypeUse use in scenario
                .TypeUses.ExactFilters.Where(use => use.Types.SelectMany(scenario.Demand.Expand).Any(equipment.Affects))
                .DistinctBy(use => use.What)
        )
        {
            warnings.Add(
                $"{use.What} ({Short(use.Place)}) misses the vehicles of '{string.Join(' ', use.Types)}' that were equipped or given a gap, "
                    + "because SUMO renames their type."
            );
        }

        static string Short(string place) => Path.GetFileName(place);
    }
}
