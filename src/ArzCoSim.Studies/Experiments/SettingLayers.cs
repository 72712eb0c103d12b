using System.Collections.Immutable;
using ArzCoSim.Control;
using ArzCoSim.Input;
using ArzCoSim.Laws;
using ArzCoSim.Studies.UserLaws;
using ArzCoSim.Sumo;

namespace ArzCoSim.Studies.Experiments;

/// <summary>The user's settings, checked and keyed. A later layer, such as a <c>--set</c>, replaces an earlier one.</summary>
internal sealed record SettingLayers(string? Root)
{
    // Two ways to say one thing: the later wins, and one layer may not use both.
    private static readonly (Key, Key)[] Rivals =
    [
        (Keys.AccShare, Keys.AccTypes),
        (Keys.From, Keys.Edges),
        (Keys.To, Keys.Edges),
    ];

    private ImmutableDictionary<Key, Node> Values { get; init; } = ImmutableDictionary<Key, Node>.Empty;

    /// <summary>The user's own laws. One of them hides a built-in law of its name.</summary>
    public ImmutableList<Law> OwnLaws { get; init; } = [];

    /// <summary>The keys <c>law.NAME</c> that are set.</summary>
    public ImmutableSortedDictionary<string, Node> LawSettings { get; private init; } =
        ImmutableSortedDictionary.Create<string, Node>(StringComparer.Ordinal);

    public Law FindLaw(Node name)
    {
        if (LawFiles.IsFileLaw(name.Text))
        {
            throw name.Error(
                "a law's file is code, and can be named only on the command line: in --laws, or for controller.law in --set or --vary"
            );
        }

        Law[] laws = [.. OwnLaws.Concat(LawRegistry.All).DistinctBy(law => law.Name)];
        string found = Parse.OneOf([.. laws.Select(law => law.Name)])(name);
        return laws.First(law => law.Name == found);
    }

    public SettingLayers Without(IEnumerable<Key> keys) => this with { Values = Values.RemoveRange(keys) };

    public SettingLayers Add(IEnumerable<Node> layers)
    {
        var values = Values.ToBuilder();
        ImmutableSortedDictionary<string, Node> lawSettings = LawSettings;
        foreach (Node layer in layers)
        {
            var added = new Dictionary<Key, Node>();
            var ofLaw = new Dictionary<string, Node>();
            Flatten(layer, "", added, ofLaw);
            lawSettings = lawSettings.SetItems(ofLaw);
            SeedArgument.Lift(added);
            foreach ((Key one, Key other) in Rivals)
            {
                if (IsSet(added, one) && IsSet(added, other))
                {
                    throw added[other].Error($"give either {one.Name} or {other.Name}, not both");
                }

                values.RemoveRange(
                    IsSet(added, one) ? [other]
                    : IsSet(added, other) ? [one]
                    : []
                );
            }

            values.RemoveRange(added.Keys);
            values.AddRange(added);
        }

        return this with
        {
            Values = values.ToImmutable(),
            LawSettings = lawSettings,
        };
    }

    /// <summary>The settings over those of the built-in road, if they run on one.</summary>
    public Dictionary<Key, Node> Merge()
    {
        var merged = new Dictionary<Key, Node>();
        if (
            !IsSet(Values, Keys.Sumocfg)
            && Keys.Plant.Read(Values.GetValueOrDefault(Keys.Plant, Keys.Plant.Default)).RunsScenario
        )
        {
            Flatten(
                Keys.BuiltIn.Read(Values.GetValueOrDefault(Keys.BuiltIn, Keys.BuiltIn.Default)).Defaults,
                "",
                merged,
                []
            );
        }

        // The version is the user's alone: a file that names none keeps version 1's defaults on any road.
        merged.Remove(Keys.Version);
        foreach (
            (Key key, Node value) in Values.Where(entry =>
                !Parse.IsUnset(entry.Value) || !Parse.IsUnset(entry.Key.Default)
            )
        )
        {
            merged[key] = value;
        }

        return merged;
    }

    private static bool IsSet(IReadOnlyDictionary<Key, Node> values, Key key) =>
        values.TryGetValue(key, out Node? value) && !Parse.IsUnset(value);

    private static Node Placed(string key, Node value) =>
        value.Origin.Place.EndsWith(key, StringComparison.Ordinal)
            ? value
            : value with
            {
                Origin = value.Origin with { Place = $"{value.Origin.Place}: {key}" },
            };

    private void Flatten(Node section, string prefix, Dictionary<Key, Node> into, Dictionary<string, Node> ofLaw)
    {
        foreach ((Scalar word, Node value) in ((Mapping)section).Entries)
        {
            string name = prefix + word.Value;
            if (Keys.Find(name == "scenario.stretch" && value is Sequence ? Keys.Edges.Name : name) is { } key)
            {
                if (!into.TryAdd(key, Accept(key, value)))
                {
                    throw word.Error($"{name} is given twice");
                }
            }
            else if (LawParameters.IsKey(name))
            {
                if (!ofLaw.TryAdd(name, Placed(name, value)))
                {
                    throw word.Error($"{name} is given twice");
                }
            }
            else if (name == LawParameters.Section)
            {
                if (value is not (Mapping or Scalar { Value: "" }))
                {
                    throw word.Error($"'law' is the section of your law's parameters. Did you mean '{Keys.Law.Name}'?");
                }

                Flatten(value as Mapping ?? new Mapping([], value.Origin), LawParameters.Prefix, into, ofLaw);
            }
            else if (
                Keys.All.Find(each => each.Name.StartsWith(name + ".", StringComparison.Ordinal)) is not { } example
            )
            {
                IEnumerable<string> sections = Keys
                    .All.Select(each => each.Name[..Math.Max(each.Name.LastIndexOf('.'), 0)])
                    .Where(each => each.Length > 0);
                IEnumerable<string> known = value is Mapping ? sections : Keys.All.Select(each => each.Name);
                throw word.Error($"unknown key {Spelling.Quote(name)}.{Spelling.Suggest(name, known)}");
            }
            else if (value is not Scalar { Value: "" })
            {
                Flatten(
                    value as Mapping ?? throw value.Error($"{name} is a section, with keys such as {example.Name}"),
                    name + ".",
                    into,
                    ofLaw
                );
            }
        }
    }

    private Node Accept(Key key, Node value)
    {
        value = Placed(key.Name, value);
        if (value is Scalar { Value: "" })
        {
            throw value.Error("the value is missing");
        }

        if (Root is not null && (key == Keys.SumoBinary || key == Keys.SumoArguments) && !Parse.IsUnset(value))
        {
            throw new InputException(
                $"{value.Origin.Place}: a client of the server cannot choose SUMO's program or options."
            )
            {
                IsForbidden = true,
            };
        }

        value = key.Resolve?.Invoke(value, new InputFiles(Root)) ?? value;
        key.Check(value);
        return key == Keys.Law ? new Scalar(FindLaw(value).Name, value.Origin) : value;
    }
}
