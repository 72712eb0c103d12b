using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>What a scenario's route, additional and state files say about its vehicles' types and times.</summary>
internal sealed class Demand(SumoConfig config)
{
    private const string NestedModel = "carFollowing-";

    // The types that SUMO has without being told, and their classes.
    private static readonly Dictionary<string, string> DefaultClasses = new()
    {
        [VehicleType.DefaultId] = "passenger",
        ["DEFAULT_TAXITYPE"] = "taxi",
        ["DEFAULT_BIKETYPE"] = "bicycle",
        ["DEFAULT_RAILTYPE"] = "rail",
    };

    private readonly string defaultModel = config.Options.GetValueOrDefault("default.carfollowmodel", "Krauss");
    private readonly DepartureReader departures = new(config.Begin ?? 0, config.End);
    private readonly Dictionary<string, VehicleType> types = [];
    private readonly Dictionary<string, Dictionary<VehicleType, double>> distributions = [];
    private readonly HashSet<string> usedTypes = [];
    private VehicleType? openType;
    private Dictionary<VehicleType, double>? openDistribution;
    private int typeDepth,
        distributionDepth;

    /// <summary>The action step of a type that names none, s; 0 is every step.</summary>
    public double DefaultActionStep { get; } = config.Time("default.action-step-length") ?? 0;

    /// <summary>The first time from the begin on at which a vehicle may depart, s; null if none does.</summary>
    public double? FirstDeparture { get; private set; }

    /// <summary>The last time at which a vehicle may depart, s.</summary>
    public double LastDeparture { get; private set; }

    /// <summary>The time of the loaded state, s.</summary>
    public double? StateTime { get; private set; }

    /// <summary>Whether it has something that can take vehicles off the road by design.</summary>
    public bool RemovesVehicles { get; private set; }

    public TypeUses TypeUses { get; } = new();

    /// <summary>The types that some vehicle, trip or flow can have.</summary>
    public IEnumerable<VehicleType> UsedTypes =>
        usedTypes.Order(StringComparer.Ordinal).SelectMany(Expand).DistinctBy(type => type.Id);

    public IEnumerable<string> Names => types.Keys.Concat(distributions.Keys).Union(UsedTypes.Select(type => type.Id));

    /// <summary>The type behind the name type@vehicle, which SUMO gives a vehicle whose type was changed.</summary>
    public static string BaseType(string type, string vehicle)
    {
        string suffix = "@" + vehicle;
        while (type.EndsWith(suffix, StringComparison.Ordinal))
        {
            type = type[..^suffix.Length];
        }

        return type;
    }

    /// <summary>The type or distribution that a vehicle, trip or flow names.</summary>
    public static string TypeOf(SumoXml xml) => BaseType(xml["type"] ?? VehicleType.DefaultId, xml["id"] ?? "");

    /// <summary>The types of the vehicles that SUMO gives a personTrip, of which it takes the fastest.</summary>
    public static string[] TypesOfPersonTrip(SumoXml xml) =>
        [
            .. SumoText.Words(xml["vTypes"]),
            .. SumoText
                .Words(xml["modes"])
                .Select(mode =>
                    mode switch
                    {
                        "car" => VehicleType.DefaultId,
                        "bicycle" => "DEFAULT_BIKETYPE",
                        _ => null,
                    }
                )
                .OfType<string>(),
        ];

    /// <summary>A vType, or the members of a distribution at any depth; none if the name is unknown.</summary>
    public IEnumerable<VehicleType> Expand(string name) => Shares(name).Select(member => member.Type);

    /// <summary>The types that a name stands for, each with its chance.</summary>
    public IEnumerable<(VehicleType Type, double Share)> Shares(string name)
    {
        if (distributions.TryGetValue(name, out Dictionary<VehicleType, double>? members))
        {
            double sum = members.Values.Sum();
            return members.Select(member => (member.Key, sum > 0 ? member.Value / sum : 0));
        }

        return (types.GetValueOrDefault(name) ?? DefaultType(name)) is { } type ? [(type, 1)] : [];
    }

    /// <summary>Takes one element of an input file.</summary>
    public void Visit(SumoXml xml)
    {
        openType = xml.Reader.Depth > typeDepth ? openType : null;
        openDistribution = xml.Reader.Depth > distributionDepth ? openDistribution : null;
        if (departures.Visit(xml) is { } leaving)
        {
            NoteTimes(leaving);
        }

        switch (xml.Name)
        {
            case "vTypeDistribution":
                AddDistribution(xml);
                break;
            case "vType":
                AddType(xml);
                break;
            case "param" when openType is not null:
                openType.Parameters.Add((xml["key"] ?? "", xml["value"] ?? ""));
                break;
            case "vehicle" or "trip" or "flow" or "flowState":
                usedTypes.Add(TypeOf(xml));
                break;
            case "calibrator" or "vaporizer":
                RemovesVehicles = true;
                break;
            case "personTrip":
                usedTypes.UnionWith(TypesOfPersonTrip(xml));
                break;
            case "snapshot":
                StateTime = SumoXml.ParseTime(xml["time"]);
                break;
            case var name when openType is not null && name.StartsWith(NestedModel, StringComparison.Ordinal):
                openType.Model = name[NestedModel.Length..];
                openType.Take(xml);
                break;
        }
    }

    private VehicleType? DefaultType(string id) =>
        DefaultClasses.TryGetValue(id, out string? kind)
            ? new VehicleType(id, "SUMO's default")
            {
                Model = defaultModel,
                ActionStep = DefaultActionStep,
                DefaultClass = kind,
            }
            : null;

    // SUMO skips what departs before its begin.
    private void NoteTimes(Departures leaving)
    {
        double begin = config.Begin ?? 0;
        if (leaving.Count > 0 && leaving.Last >= begin)
        {
            FirstDeparture = Math.Min(FirstDeparture ?? double.MaxValue, Math.Max(leaving.First, begin));
            LastDeparture = Math.Max(LastDeparture, leaving.Last);
        }
    }

    // SUMO wants every member defined first, so a distribution is flattened as it is read and cannot hold itself.
    private void AddDistribution(SumoXml xml)
    {
        string[] given = SumoText.Words(xml["probabilities"]);
        var members = new Dictionary<VehicleType, double>();
        foreach ((int i, string name) in SumoText.Words(xml["vTypes"]).Index())
        {
            double weight = SumoXml.ParseNumber(given.ElementAtOrDefault(i))
                ?? types.GetValueOrDefault(name)?.Probability
                ?? 1;
            foreach ((VehicleType type, double share) in Shares(name))
            {
                members[type] = members.GetValueOrDefault(type) + (weight * share);
            }
        }

        distributionDepth = xml.Reader.Depth;
        distributions[xml.Required("id")] = openDistribution = members;
    }

    private void AddType(SumoXml xml)
    {
        typeDepth = xml.Reader.Depth;
        openType = new VehicleType(xml.Required("id"), xml.Place)
        {
            Model = xml["carFollowModel"] ?? defaultModel,
            ActionStep = DefaultActionStep,
        };
        openType.Take(xml);
        types.TryAdd(openType.Id, openType);
        openDistribution?.TryAdd(types[openType.Id], openType.Probability);
    }
}
