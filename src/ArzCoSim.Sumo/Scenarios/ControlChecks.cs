using ArzCoSim.Control;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>Warns of commands that SUMO accepts in silence and then does not carry out.</summary>
internal static class ControlChecks
{
    public const double LongestAccStep = 0.5; // s

    // The longest gaps that we saw CACC hold at 15 m/s, s: on SUMO 1.15 and on 1.27.
    private const double OldCaccLimit = 1.66,
        CaccLimit = 2;

    public static void CheckVehicles(
        Scenario scenario,
        Equipment equipment,
        ControllerSettings controller,
        Warnings warnings
    )
    {
        double step = scenario.Config.StepLength;
        if (
            controller.Law.Acts
            && !scenario.Demand.UsedTypes.Any(equipment.Affects)
            && !IsGivenOnTheWay(scenario, equipment)
        )
        {
            warnings.Add(
                "No vehicle is controlled: the demand has none of the controlled types. See vehicles.acc_share and vehicles.acc_types."
            );
        }

        if (!controller.Law.GivesGaps)
        {
            return;
        }

        if (equipment.ControlledTypes.Find(type => type.IgnoresGap) is { } deaf)
        {
            throw new InputException(
                $"{deaf.Place}: vType '{deaf.Id}' uses the {deaf.Model} model, which ignores time-gap commands. "
                    + "Control another type, or equip a share of the cars with ACC (vehicles.acc_share, with vehicles.acc_model: ACC)."
            );
        }

        if (controller.MinGap < step)
        {
            warnings.Add(
                $"controller.min_gap ({controller.MinGap} s) is below the step length ({step} s), at which vehicles can collide."
            );
        }

        if (equipment.ControlledTypes.Find(type => type.SecondGap is not null) is { } cooperative)
        {
            warnings.Add(
                $"vType '{cooperative.Id}' keeps {cooperative.SecondGap} s behind a car without CACC (tauCACCToACC), and {cooperative.Gap} s behind one with it. "
                    + "A commanded gap replaces both, so a law can change the capacity by that alone. Set the two alike for a fair comparison."
            );
        }

        if (equipment.ControlledTypes.Find(type => type.ActionStep > controller.Period) is { } slow)
        {
            warnings.Add(
                $"vType '{slow.Id}' acts only every {slow.ActionStep} s (actionStepLength), which delays its commands further."
            );
        }
    }

    /// <summary>The checks that depend on SUMO's version, which is null where it is unknown.</summary>
    public static void CheckModels(
        Scenario scenario,
        Equipment equipment,
        ControllerSettings controller,
        Version? sumo,
        Warnings warnings
    )
    {
        if (!scenario.Demand.UsedTypes.Concat(equipment.ControlledTypes).Any(type => type.Model is "ACC" or "CACC"))
        {
            return;
        }

        if (scenario.Config.StepLength > LongestAccStep)
        {
            warnings.Add(
                $"The step length of {scenario.Config.StepLength} s is too long for SUMO's ACC model, which collides at 1 s. "
                    + "Add '-- --step-length 0.1', or set vehicles.acc_model to own."
            );
        }

        if (sumo is not null && sumo < new Version(1, 19))
        {
            warnings.Add(
                $"SUMO {sumo} adds an ACC car's own length to the distance it keeps. SUMO 1.19 and later do not, so their results differ."
            );
        }

        double limit = sumo is not null && sumo <= new Version(1, 15) ? OldCaccLimit : CaccLimit;
        if (
            controller.Law.GivesGaps
            && controller.MaxGap > limit
            && equipment.ControlledTypes.Exists(type => type.Model == "CACC")
        )
        {
            warnings.Add(
                $"This SUMO's CACC model follows gaps up to about {limit} s only, but controller.max_gap is {controller.MaxGap} s."
            );
        }
    }

    private static bool IsGivenOnTheWay(Scenario scenario, Equipment equipment) =>
        scenario
            .TypeUses.Changers.SelectMany(use => use.Types)
            .SelectMany(scenario.Demand.Expand)
            .Any(equipment.Affects);
}
