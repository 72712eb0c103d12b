using ArzCoSim.Input;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Experiments;

/// <summary>The vehicles that a drafted experiment controls.</summary>
/// <param name="Lines">Its settings under <c>vehicles</c>.</param>
/// <param name="Equipment">What they come to.</param>
/// <param name="Step">The step length to run at, s.</param>
internal sealed record DraftedVehicles(string Lines, Equipment Equipment, double Step)
{
    private const int TypesListed = 30;

    /// <summary>The scenario's own ACC vehicles if it has any, else a share of its cars, else what else follows a gap.</summary>
    public static DraftedVehicles Choose(Scenario scenario, double accGap)
    {
        List<VehicleType> types = [.. scenario.Demand.UsedTypes.Where(type => Permissions.IsRoadClass(type.Class))];
        List<VehicleType> acc = types.FindAll(type => type.Model is "ACC" or "CACC"),
            cars = types.FindAll(type => type.IsPassengerCar),
            steerable = types.FindAll(type => !type.IgnoresGap),
            steerableCars = steerable.FindAll(type => type.IsPassengerCar);
        double step = scenario.Config.StepLength;
        bool suitsAcc = step <= ControlChecks.LongestAccStep;
        if (acc.Count > 0)
        {
            return OfTypes(acc, "control the vehicles of these types");
        }

        if (cars.Count == 0 && steerable.Count > 0)
        {
            return OfTypes(steerable, "the demand has no passenger car to equip");
        }

        if (!suitsAcc && steerableCars.Count > 0 && steerableCars.Count < cars.Count)
        {
            return OfTypes(
                steerableCars,
                "the other cars ignore gap commands, and the step is too long for SUMO's ACC"
            );
        }

        bool keepsModel = !suitsAcc && steerableCars.Count == cars.Count;
        return new DraftedVehicles(
            $"  acc_share: {Quantity.Share.Show(ScenarioSource.DefaultAccShare)}  # equip this share of the passenger cars\n"
                + (
                    keepsModel
                        ? "  acc_model: own  # they keep their own model, as the step is too long for SUMO's ACC\n"
                        : "  acc_model: fitted  # they follow as measured ACC cars do; ACC is SUMO's quicker default\n"
                )
                + (
                    steerableCars.Count > 0
                        ? $"  # acc_types: [{Names([steerableCars[0]])}]  # or control every vehicle of these types\n"
                        : ""
                ),
            Equipment.OfShare(
                scenario.Demand,
                ScenarioSource.DefaultAccShare,
                seed: 0,
                AccModels.Designs(keepsModel ? AccModels.Own : AccModels.Fitted, accGap)
            ),
            suitsAcc || keepsModel ? step : ControlChecks.LongestAccStep
        );

        DraftedVehicles OfTypes(List<VehicleType> some, string reason) =>
            new(
                $"  acc_types: [{Names(some)}]  # {reason}\n",
                Equipment.OfTypes(
                    scenario.Demand,
                    some.Select(type => new Named(type.Id, type.Place)),
                    scenario.Config.Path
                ),
                step
            );
    }

    /// <summary>The demand's vTypes, as comments.</summary>
    public static string List(Demand demand) =>
        string.Concat(
            demand
                .UsedTypes.Take(TypesListed)
                .Select(type =>
                    $"  #   {Yaml.Quote(type.Id)}: {Yaml.Quote(type.Model)}, gap {type.Gap} s{(type.IsPassengerCar ? ", passenger car" : "")}{(type.IgnoresGap ? ", ignores gap commands" : "")}\n"
                )
        );

    private static string Names(IEnumerable<VehicleType> types) =>
        string.Join(", ", types.Select(type => Yaml.Quote(type.Id)));
}
