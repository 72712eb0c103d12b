using ArzCoSim.Input;
using ArzCoSim.Input.Tables;
using ArzCoSim.Studies.Experiments;
using static ArzCoSim.Input.Parse;

namespace ArzCoSim.Studies.Recordings;

/// <summary>The keys under <c>recorded</c>.</summary>
internal sealed class RecordedKeys
{
    public Key<string?> Speed { get; } = Keys.AddPath("recorded.speed");

    public Key<string?> Density { get; } = Keys.AddPath("recorded.density");

    public Key<string?> Fields { get; } = Keys.AddPath("recorded.fields");

    public Key<string?> Trajectories { get; } = Keys.AddPath("recorded.trajectories");

    public Key<string?> Network { get; } = Keys.AddPath("recorded.network");

    public UnitKey SpeedUnit { get; } = new("speed", Quantity.Speed, "m/s", "km/h", "mph", "ft/s");

    public UnitKey DensityUnit { get; } = new("density", Quantity.Density, "veh/km", "veh/m", "veh/mi", "veh/ft");

    public UnitKey PositionUnit { get; } = new("position", Quantity.Length, "m", "km", "ft", "mi");

    public UnitKey TimeUnit { get; } = new("time", Quantity.Time, "s", "ms", "us", "ns", "min", "h");

    public Key<string?> TimeFormat { get; } =
        Keys.Add("recorded.time_format", "auto", OptionalOneOf(StampFormat.Names));

    public Key<int> Lanes { get; } = Keys.Add("recorded.lanes", "1", Integer(1, 20));

    public Key<double?> Spacing { get; } =
        Keys.Add("recorded.spacing", "none", Optional(In(Quantity.Length, 0.25, 2000)));

    public Key<double?> Interval { get; } = Keys.Add("recorded.interval", "auto", Optional(Time(0.01, 600)));

    public Key<bool> IsReversed { get; } = Keys.Add("recorded.reversed", "false", Switch);

    public Key<string?> Location { get; } = Keys.Add("recorded.location", "none", OptionalText);

    public Key<string?> Direction { get; } = Keys.Add("recorded.direction", "none", OptionalText);

    public Key<double> From { get; } = Keys.Add("recorded.from", "0 s", Time());

    public Key<double?> Until { get; } = Keys.Add("recorded.until", "auto", Optional(Time()));

    public IReadOnlyDictionary<Column, Key<string?>> Columns { get; } =
        Enum.GetValues<Column>()
            .ToDictionary(
                column => column,
                column => Keys.Add($"recorded.columns.{NameOf(column)}", "auto", OptionalText)
            );

    /// <summary>The keys that only a table with columns has a use for.</summary>
    public Key[] OfTables => [Location, Direction, PositionUnit.Key, TimeUnit.Key, TimeFormat, .. Columns.Values];

    /// <summary>Fails if a plant that is simulated was given a recording, which it would pass over without a word.</summary>
    public void RefuseFiles(Experiment experiment) =>
        Refuse(experiment, [Speed, Density, Fields, Trajectories], "a recording needs 'plant: recorded'");

    /// <summary>Fails if any of the keys is set, since it would have no effect.</summary>
    public static void Refuse(Experiment experiment, IEnumerable<Key> keys, string reason)
    {
        if (keys.FirstOrDefault(experiment.Has) is { } key)
        {
            throw experiment.Error(key, reason);
        }
    }
}

/// <summary>The key that gives the unit of one of a recording's quantities.</summary>
internal sealed class UnitKey(string what, Quantity quantity, params string[] units)
{
    public Key<string?> Key { get; } = Keys.Add($"recorded.{what}_unit", "auto", OptionalOneOf(units));

    public Quantity Quantity => quantity;

    /// <summary>What one of the unit is in SI, for a file that has no columns.</summary>
    /// <param name="experiment">The keys.</param>
    /// <param name="path">The file, for messages.</param>
    /// <param name="written">The unit that the file itself gives, if any.</param>
    public double SizeIn(Experiment experiment, string path, string? written = null)
    {
        string? given = experiment.Get(Key);
        if (given is not null && written is not null && given != written)
        {
            throw experiment.Error(Key, $"{path} gives its {what} in {written}, not in {given}. Remove this key");
        }

        return quantity.SizeOf(given ?? written ?? "")
            ?? throw new InputException(
                $"{path}: nothing gives the unit of its {what}. Set {Key.Name} to one of {string.Join(", ", units)}."
            );
    }
}
