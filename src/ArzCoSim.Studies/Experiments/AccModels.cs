using ArzCoSim.Input;
using ArzCoSim.Prediction;
using ArzCoSim.Sumo.BuiltIn;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Experiments;

/// <summary>The values of <c>vehicles.acc_model</c>: how the cars drive that we equip.</summary>
internal static class AccModels
{
    public const string Fitted = "fitted",
        Quick = "ACC",
        Own = "own";

    private const string FittedMix = "freeway-acc";

    public static readonly Func<Node, string> Read = Parse.OneOf(Fitted, Quick, Own);

    private static IReadOnlyList<VehicleClass> FittedCars =>
        MixReader.WithConnectedShare(MixReader.Named(FittedMix), 1)!.Where(kind => kind.IsConnected).ToList();

    /// <summary>The ACCs that a user's cars are equipped with, in equal shares; none if they keep their own model.</summary>
    public static IReadOnlyList<AccDesign> Designs(string model, double gap)
    {
        // A user's car keeps its own engine and brakes. With weaker brakes than its leader's, SUMO would hold it far behind its gap.
        static Dictionary<string, string> Following(VehicleClass car) =>
            car.Attributes.Where(each => each.Key is not ("accel" or "decel")).ToDictionary();
        return model switch
        {
            Fitted => [.. FittedCars.Select(car => new AccDesign($"-{car.Name}", gap, Following(car)))],
            Quick => [new AccDesign("", gap, new Dictionary<string, string>())],
            _ => [],
        };
    }

    /// <summary>How such cars follow, where no vType tells.</summary>
    public static FleetResponse? ResponseOf(string model, double gap) =>
        FleetResponse.Mean([
            .. Designs(model, gap).Select(design => (CarFollowing.ResponseOf("ACC", gap, design.Attributes), 1.0)),
        ]);

    /// <summary>Puts the fitted cars in the place of each connected class. They keep its gap and its way of changing lanes.</summary>
    public static IReadOnlyList<VehicleClass> WithFittedCars(IReadOnlyList<VehicleClass> mix)
    {
        static VehicleClass Equip(VehicleClass kind, VehicleClass car) =>
            kind with
            {
                Name = $"{kind.Name}-{car.Name}",
                Share = kind.Share * car.Share,
                Attributes = car.Attributes.UnionBy(kind.Attributes, each => each.Key).ToDictionary(),
            };
        return [.. mix.SelectMany(kind => kind.IsConnected ? FittedCars.Select(car => Equip(kind, car)) : [kind])];
    }
}
