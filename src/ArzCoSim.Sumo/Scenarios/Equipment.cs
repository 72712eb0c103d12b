using System.Xml.Linq;
using ArzCoSim.Prediction;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>An ACC that a user's car can be equipped with.</summary>
/// <param name="Suffix">Tells its vTypes from those of the other designs.</param>
/// <param name="Gap">Its own gap, s.</param>
/// <param name="Attributes">They replace the car's.</param>
internal sealed record AccDesign(string Suffix, double Gap, IReadOnlyDictionary<string, string> Attributes);

/// <summary>Which of a scenario's vehicles take commands: those of named types, or a seeded share of its cars.</summary>
internal sealed class Equipment
{
    private const string Suffix = ".acc";

    // What belongs to the driver's model, and not to the car.
    private static readonly string[] DriverAttributes =
    [
        "id",
        "carFollowModel",
        "tau",
        "sigma",
        "probability",
        "actionStepLength",
    ];

    private readonly HashSet<string> always = [],
        byChance = [];
    private ulong key;

    private Equipment(Demand demand) => TypesMayChange = demand.TypeUses.Changers.Count > 0;

    /// <summary>Whether the scenario itself gives vehicles other types on their way.</summary>
    public bool TypesMayChange { get; }

    /// <summary>The share of passenger cars that is equipped; null where types are named.</summary>
    public double? Share { get; private init; }

    /// <summary>The types that controlled vehicles drive with.</summary>
    public List<VehicleType> ControlledTypes { get; } = [];

    /// <summary>For each of the user's types, the ACC types of which an equipped vehicle gets one as it departs.</summary>
    public Dictionary<string, VehicleType[]> Conversions { get; } = [];

    public static Equipment OfTypes(Demand demand, IEnumerable<Named> names, string sumocfg)
    {
        var equipment = new Equipment(demand);
        foreach (Named name in names)
        {
            List<VehicleType> types = [.. demand.Expand(name.Name)];
            if (types.Count == 0)
            {
                throw new InputException(
                    $"{name.Place}: no file of {Path.GetFileName(sumocfg)} has a vType {Spelling.Quote(name.Name)}.{Spelling.Suggest(name.Name, demand.Names)}"
                );
            }

            equipment.ControlledTypes.AddRange(types.Where(type => equipment.always.Add(type.Id)));
        }

        return equipment;
    }

    /// <param name="demand">The scenario's vehicles.</param>
    /// <param name="share">The chance that a passenger car is equipped.</param>
    /// <param name="seed">With a vehicle's id, it decides.</param>
    /// <param name="designs">Each is as likely as any other. None leaves equipped cars their own model and gap.</param>
    public static Equipment OfShare(Demand demand, double share, int seed, IReadOnlyList<AccDesign> designs)
    {
        var equipment = new Equipment(demand) { Share = share, key = SeededRandom.Key(seed, RandomStream.Equipment) };
        HashSet<string> names = [.. demand.Names];
        foreach (VehicleType car in demand.UsedTypes.Where(type => type.IsPassengerCar && share > 0))
        {
            VehicleType[] driven =
                designs.Count > 0
                    ? equipment.Conversions[car.Id] = [
                        .. designs.Select(design =>
                            WithAcc(car, FreeName(car.Id + Suffix + design.Suffix, names), design)
                        ),
                    ]
                    : [car];
            equipment.ControlledTypes.AddRange(driven);
            (designs.Count > 0 ? equipment.always : equipment.byChance).UnionWith(driven.Select(type => type.Id));
        }

        return equipment;
    }

    public bool IsDrawn(string vehicle) => SeededRandom.Uniform(SeededRandom.Key(key, vehicle)) < Share;

    /// <summary>The type that a drawn vehicle is switched to; null if it keeps its own.</summary>
    public VehicleType? ConversionOf(string vehicle, string type) =>
        Conversions.TryGetValue(type, out VehicleType[]? choices)
            ? choices[(int)(choices.Length * SeededRandom.Uniform(SeededRandom.Key(SeededRandom.Key(key, vehicle), 1)))]
            : null;

    public bool IsConnected(string vehicle, string type) =>
        always.Contains(type) || (byChance.Contains(type) && IsDrawn(vehicle));

    public bool HasSecondGap(string type) =>
        ControlledTypes.Exists(each => each.Id == type && each.SecondGap is not null);

    /// <summary>Whether some vehicles of one of the user's types take commands.</summary>
    public bool Affects(VehicleType type) =>
        Conversions.ContainsKey(type.Id) || always.Contains(type.Id) || byChance.Contains(type.Id);

    /// <summary>The controlled vehicles' mean own gap, s; null if there are none.</summary>
    /// <param name="traffic">How much each type drives. It is asked only if the gaps differ.</param>
    public double? MeanGap(Func<IReadOnlyDictionary<string, double>> traffic)
    {
        if (ControlledTypes.DistinctBy(type => type.Gap).Count() <= 1)
        {
            return ControlledTypes.FirstOrDefault()?.Gap;
        }

        IReadOnlyDictionary<string, double> weights = traffic();
        double sum = ControlledTypes.Sum(type => weights.GetValueOrDefault(type.Id));
        return sum > 0
            ? ControlledTypes.Sum(type => type.Gap * weights.GetValueOrDefault(type.Id)) / sum
            : ControlledTypes.Average(type => type.Gap);
    }

    /// <summary>How the controlled vehicles follow on average; null if there are none.</summary>
    /// <param name="traffic">How much each type drives. It is asked only if that matters.</param>
    public FleetResponse? MeanResponse(Func<IReadOnlyDictionary<string, double>> traffic)
    {
        FleetResponse[] cars =
        [
            .. ControlledTypes.Select(type => CarFollowing.ResponseOf(type.Model, type.Gap, type.Attributes)),
        ];
        FleetResponse? plain = FleetResponse.Mean([.. cars.Select(car => (car, 1.0))]);
        if (Conversions.Count > 0 || cars.Distinct().Count() <= 1)
        {
            return plain;
        }

        IReadOnlyDictionary<string, double> weights = traffic();
        return FleetResponse.Mean([
            .. cars.Zip(ControlledTypes, (car, type) => (car, weights.GetValueOrDefault(type.Id))),
        ]) ?? plain;
    }

    /// <summary>A filter's list of types and distributions, with the ACC types that their cars may be switched to.</summary>
    public string WithEquipped(string filter, Demand demand)
    {
        string[] names = SumoText.Words(filter);
        IEnumerable<string> equipped = names
            .SelectMany(demand.Expand)
            .SelectMany(type => Conversions.GetValueOrDefault(type.Id, []), (_, acc) => acc.Id);
        return string.Join(' ', names.Union(equipped));
    }

    /// <summary>An additional file with the ACC types.</summary>
    public XElement DescribeTypes() =>
        new(
            "additional",
            Conversions
                .Values.SelectMany(types => types)
                .Select(type => new XElement(
                    "vType",
                    type.Attributes.Select(attribute => new XAttribute(attribute.Key, attribute.Value)),
                    type.Parameters.Select(parameter => new XElement(
                        "param",
                        new XAttribute("key", parameter.Key),
                        new XAttribute("value", parameter.Value)
                    ))
                ))
        );

    private static string FreeName(string wanted, HashSet<string> taken)
    {
        string name = wanted;
        for (int i = 2; !taken.Add(name); i++)
        {
            name = $"{wanted}{i}";
        }

        return name;
    }

    private static VehicleType WithAcc(VehicleType car, string id, AccDesign design)
    {
        var acc = new VehicleType(id, car.Place)
        {
            Model = "ACC",
            Gap = design.Gap,
            Length = car.Length,
        };
        (acc.Attributes["id"], acc.Attributes["carFollowModel"], acc.Attributes["tau"]) = (
            acc.Id,
            acc.Model,
            SumoXml.Format(design.Gap)
        );
        foreach (
            (string name, string value) in car
                .Attributes.Where(attribute =>
                    !DriverAttributes.Contains(attribute.Key) && !attribute.Key.Contains(':')
                )
                .Concat(design.Attributes)
        )
        {
            acc.Attributes[name] = value;
        }

        acc.Parameters.AddRange(car.Parameters.Where(parameter => !FileReferences.IsOutputParameter(parameter.Key)));
        return acc;
    }
}
