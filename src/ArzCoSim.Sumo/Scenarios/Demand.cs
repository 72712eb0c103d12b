namespace ArzCoSim.Sumo.Scenarios;

/// <summary>What a scenario's route, additional and state files say about its vehicles.</summary>
internal sealed class Demand(string defaultModel)
{
    private readonly Dictionary<string, VehicleType> types = [];
    private readonly Dictionary<string, List<string>> distributions = [];
    private readonly HashSet<string> usedTypes = [];
    private readonly HashSet<string> usedEdges = [];
    private VehicleType? openType;
    private List<string>? openDistribution;
    private bool hasTrips;
    private int typeDepth,
        distributionDepth;

    /// <summary>The last time at which a vehicle may depart, s.</summary>
    public double LastDeparture { get; private set; }

    /// <summary>The time of the loaded state, s.</summary>
    public double? StateTime { get; private set; }

    /// <summary>The types that some vehicle, trip or flow can have.</summary>
    public IEnumerable<VehicleType> UsedTypes =>
        usedTypes.Order(StringComparer.Ordinal).SelectMany(Expand).DistinctBy(type => type.Id);

    /// <summary>Whether vehicles may drive on an edge. Trips find their own way, so they may use any.</summary>
    public bool Uses(string edge) => hasTrips || usedEdges.Contains(edge);

    /// <summary>A vType, or the members of a distribution; none if the name is unknown.</summary>
    public IEnumerable<VehicleType> Expand(string name) =>
        distributions.TryGetValue(name, out List<string>? members)
            ? members.Select(types.GetValueOrDefault).OfType<VehicleType>()
        : types.TryGetValue(name, out VehicleType? type) ? [type]
        : name == VehicleType.DefaultId ? [new VehicleType(name, "SUMO's default") { Model = defaultModel }]
        : [];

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

    /// <summary>Takes one element of an input file.</summary>
    public void Visit(SumoXml xml)
    {
        const string NestedModel = "carFollowing-";
        const double DefaultFlowEnd = 86400;
        openType = xml.Reader.Depth > typeDepth ? openType : null;
        openDistribution = xml.Reader.Depth > distributionDepth ? openDistribution : null;
        switch (xml.Name)
        {
            case "vTypeDistribution":
                distributionDepth = xml.Reader.Depth;
                distributions[xml.Required("id")] = openDistribution = [.. Words(xml["vTypes"])];
                break;
            case "vType":
                AddType(xml);
                break;
            case "param" when openType is not null:
                openType.Parameters.Add((xml["key"] ?? "", xml["value"] ?? ""));
                break;
            case "vehicle" or "trip" or "flow":
                usedTypes.Add(BaseType(xml["type"] ?? VehicleType.DefaultId, xml["id"] ?? ""));
                hasTrips |= (xml["from"] ?? xml["fromTaz"] ?? xml["fromJunction"]) is not null;
                double? time =
                    xml.Name != "flow"
                        ? SumoXml.ParseTime(xml["depart"])
                        : SumoXml.ParseTime(xml["end"]) ?? DefaultFlowEnd;
                LastDeparture = Math.Max(LastDeparture, time ?? 0);
                break;
            case "route":
                usedEdges.UnionWith(Words(xml["edges"]));
                break;
            case "snapshot":
                StateTime = SumoXml.ParseTime(xml["time"]);
                break;
            case var name when openType is not null && name.StartsWith(NestedModel, StringComparison.Ordinal):
                openType.Model = name[NestedModel.Length..];
                openType.Gap = xml.Number("tau", openType.Gap);
                break;
        }
    }

    private static string[] Words(string? list) => list?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];

    private void AddType(SumoXml xml)
    {
        typeDepth = xml.Reader.Depth;
        string id = xml.Required("id");
        openDistribution?.Add(id);
        openType = new VehicleType(id, xml.Place)
        {
            Model = xml["carFollowModel"] ?? defaultModel,
            Gap = xml.Number("tau", 1),
            Length = xml.Number("length", 5),
            ActionStep = xml.Number("actionStepLength", 0),
        };
        while (xml.Reader.MoveToNextAttribute())
        {
            openType.Attributes[xml.Reader.Name] = xml.Reader.Value;
        }

        xml.Reader.MoveToElement();
        types.TryAdd(id, openType);
    }
}
