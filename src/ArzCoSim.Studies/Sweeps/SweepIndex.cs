using System.Text.Json.Serialization;
using ArzCoSim.Studies.Scorecards;

namespace ArzCoSim.Studies.Sweeps;

internal sealed record AxisFacts(string Key, IReadOnlyList<string> Values);

/// <summary>One run of a sweep.</summary>
/// <param name="Values">Its value on each axis. A baseline has null on the axes that cannot affect it.</param>
/// <param name="Seed">Its seed.</param>
/// <param name="Folder">Its run folder, relative to the sweep's.</param>
/// <param name="IsBaseline">Whether it is an uncontrolled run that was added for the delay margin.</param>
internal sealed record SweepEntry(IReadOnlyList<string?> Values, int Seed, string Folder, bool IsBaseline);

/// <summary>sweep.json: what a sweep or a comparison consists of. The results are in the run folders.</summary>
internal sealed record SweepIndex(
    int FormatVersion,
    string Name,
    string Command,
    IReadOnlyList<AxisFacts> Axes,
    IReadOnlyList<SweepEntry> Runs
)
{
    public const string FileName = "sweep.json";

    /// <summary>Null unless the sweep is a scorecard.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScorecardFacts? Scorecard { get; init; }

    /// <summary>A combination of values for a sentence, such as "link.delay 4 s, predictor".</summary>
    public string Describe(IEnumerable<string?> values) =>
        string.Join(
            ", ",
            Axes.Zip(values, (axis, value) => value is null ? null : axis.Describe(value))
                .OfType<string>()
                .DefaultIfEmpty("none")
        );

    public static SweepIndex Load(string folder) =>
        StoredJson.Load(Path.Combine(folder, FileName), StoredJson.Default.SweepIndex);
}
