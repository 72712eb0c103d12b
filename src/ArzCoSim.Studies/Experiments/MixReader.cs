using System.Text.RegularExpressions;
using ArzCoSim.Input;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.BuiltIn;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Experiments;

/// <summary>Reads <c>vehicles.mix</c>: a shipped mix's name, a file, or the list of classes itself.</summary>
internal static partial class MixReader
{
    private const int MostClasses = 100;

    // In place of a model: the class stands for the unconnected classes of the scenario's own mix.
    private const string OwnDrivers = "scenario";
    private static readonly string[] OwnAttributes = ["id", "carFollowModel", "tau", "length", "probability"];
    private static readonly Quantity SpacingGain = new("spacing gain", ("/s^2", 1, 1), ("/s²", 1, 1));
    private static readonly Func<Node, string> Model = Parse.OneOf(
        "EIDM",
        "IDM",
        "Krauss",
        "W99",
        "Wiedemann",
        "ACC",
        "CACC",
        OwnDrivers
    );

    public static IReadOnlyList<VehicleClass> Named(string name) => Read(Shipped(name)!)!;

    public static Node Resolve(Node value, InputFiles files)
    {
        if (value is not Scalar { Value: var name } || Parse.IsUnset(value))
        {
            return value;
        }

        if (Shipped(name) is { } shipped)
        {
            return shipped;
        }

        string[] names = [.. ShippedFiles.In("mixes").Select(file => Path.GetFileNameWithoutExtension(file))];
        if (!Path.HasExtension(name))
        {
            throw value.Error(
                $"{Spelling.Quote(name)} is neither a file nor one of the mixes {string.Join(", ", names)}.{Spelling.Suggest(name, names)}"
            );
        }

        string path = Key.ResolvePath(value, files).Text;
        return Yaml.ParseFile(TextFile.Read(path, Yaml.LargestFile), path, Path.GetDirectoryName(path)!);
    }

    public static IReadOnlyList<VehicleClass>? Read(Node node)
    {
        if (Parse.IsUnset(node))
        {
            return null;
        }

        List<VehicleClass> classes = [.. node.Items.Select(ReadClass)];
        double sum = classes.Sum(kind => kind.Share);
        return classes.Count > MostClasses ? throw node.Error($"a mix has at most {MostClasses} classes")
            : classes.CountBy(kind => kind.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
                ? throw node.Error($"two classes are named '{twice}'")
            : Math.Abs(sum - 1) > 1e-3
                ? throw node.Error($"the shares of the mix sum to {Quantity.Share.Show(sum)}, not to 100%")
            : [.. classes.Select(kind => kind with { Share = kind.Share / sum })];
    }

    /// <summary>Puts the drivers of a scenario's own mix in the place that a mix leaves for them.</summary>
    public static IReadOnlyList<VehicleClass> WithDrivers(
        IReadOnlyList<VehicleClass> mix,
        IReadOnlyList<VehicleClass> own
    )
    {
        IReadOnlyList<VehicleClass> drivers = WithConnectedShare([.. own.Where(kind => !kind.IsConnected)], 0)!;
        IEnumerable<VehicleClass> Fill(VehicleClass place) =>
            drivers.Select(
                (kind, i) =>
                    kind with
                    {
                        Name = i == 0 ? place.Name : $"{place.Name}+{i}",
                        Share = place.Share * kind.Share,
                    }
            );
        return [.. mix.SelectMany(kind => kind.Model == OwnDrivers ? Fill(kind) : [kind])];
    }

    /// <summary>Gives the connected classes this share together; each side keeps its proportions.</summary>
    public static IReadOnlyList<VehicleClass>? WithConnectedShare(IReadOnlyList<VehicleClass> classes, double share)
    {
        double connected = classes.Where(kind => kind.IsConnected).Sum(kind => kind.Share);
        double others = classes.Where(kind => !kind.IsConnected).Sum(kind => kind.Share);
        return (connected == 0 && share > 0) || (others == 0 && share < 1)
            ? null
            :
            [
                .. classes
                    .Where(kind => kind.Share > 0)
                    .Select(kind =>
                        kind with
                        {
                            Share = kind.Share * (kind.IsConnected ? share / connected : (1 - share) / others),
                        }
                    ),
            ];
    }

    private static Node? Shipped(string name) =>
        ShippedFiles.Read($"mixes/{name}.yaml") is { } text ? Yaml.ParseFile(text, $"the mix '{name}'", "") : null;

    private static VehicleClass ReadClass(Node node)
    {
        Dictionary<string, Node> fields = node.Fields(
            "name",
            "share",
            "model",
            "connected",
            "gap",
            "gap_spread",
            "k1",
            "k2",
            "length",
            "length_spread",
            "sumo"
        );
        if (!fields.TryGetValue("name", out Node? name) || !fields.TryGetValue("share", out Node? share))
        {
            throw node.Error("a class needs a name and a share");
        }

        bool hasGains = fields.ContainsKey("k1") || fields.ContainsKey("k2");
        var kind = new VehicleClass(
            ClassName().IsMatch(name.Text)
                ? name.Text
                : throw name.Error(
                    $"a class's name takes letters, digits, - and _ only, not {Spelling.Quote(name.Text)}"
                ),
            Parse.Share()(share),
            Field("model", Model, hasGains ? "ACC" : "EIDM"),
            Field("connected", Parse.Switch, false),
            Field("gap", Parse.Time(0.05, 10), 1),
            Field("gap_spread", Parse.Time(0, 2), 0),
            Field("length", Parse.In(Quantity.Length, 1, 40), 5),
            Field("length_spread", Parse.In(Quantity.Length, 0, 10), 0),
            Field("sumo", ReadAttributes, [])
        );
        if (kind.Model == OwnDrivers && fields.Keys.Except(["name", "share", "model"]).FirstOrDefault() is { } extra)
        {
            throw fields[extra]
                .Error($"class '{kind.Name}' stands for the scenario's own drivers, so it takes no '{extra}'");
        }

        kind = hasGains ? WithGains(kind, node, fields) : kind;
        return kind is { IsConnected: true, Model: "W99" or "Wiedemann" }
            ? throw node.Error(
                $"class '{kind.Name}' is connected, but the {kind.Model} model ignores time-gap commands"
            )
            : kind;

        T Field<T>(string key, Func<Node, T> read, T fallback) =>
            fields.TryGetValue(key, out Node? value) ? read(value) : fallback;
    }

    private static VehicleClass WithGains(VehicleClass kind, Node node, Dictionary<string, Node> fields)
    {
        if (!fields.TryGetValue("k1", out Node? k1) || !fields.TryGetValue("k2", out Node? k2))
        {
            throw node.Error($"class '{kind.Name}' needs both k1 and k2, or neither");
        }

        if (kind.Model != "ACC")
        {
            throw k1.Error($"k1 and k2 are gains of the ACC model, and class '{kind.Name}' has the {kind.Model} model");
        }

        if (kind.Attributes.Keys.FirstOrDefault(CarFollowing.IsGain) is { } twice)
        {
            throw fields["sumo"].Error($"'{twice}' follows from the class's k1 and k2");
        }

        Dictionary<string, string> gains = CarFollowing.AccAttributes(
            SpacingGain.Parse(k1, 0.001, 10),
            Quantity.Rate.Parse(k2, 0.001, 10)
        );
        return kind with { Attributes = kind.Attributes.UnionBy(gains, each => each.Key).ToDictionary() };
    }

    private static Dictionary<string, string> ReadAttributes(Node node) =>
        (node as Mapping ?? throw node.Error("'sumo' takes vType attributes, as in {accel: 1.5}")).Entries.ToDictionary(
            entry =>
                !AttributeName().IsMatch(entry.Key.Value)
                    ? throw entry.Key.Error($"{Spelling.Quote(entry.Key.Value)} is not a vType attribute")
                : OwnAttributes.Contains(entry.Key.Value)
                    ? throw entry.Key.Error(
                        $"'{entry.Key.Value}' follows from the class's own name, share, model, gap and length"
                    )
                : entry.Key.Value,
            entry =>
                entry.Value.Text.Any(c => char.IsControl(c) || c >= '\uD800')
                    ? throw entry.Value.Error("this value has a character that SUMO cannot read")
                    : entry.Value.Text
        );

    [GeneratedRegex(@"^[\p{L}\p{Nd}_-]{1,60}\z")]
    private static partial Regex ClassName();

    [GeneratedRegex(@"^(?!xml)[A-Za-z][A-Za-z0-9_.]*\z")]
    private static partial Regex AttributeName();
}
