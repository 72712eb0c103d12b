using System.Text.Json.Serialization;
using ArzCoSim.Control;
using ArzCoSim.Laws;
using ArzCoSim.Metrics;
using ArzCoSim.Roads;

namespace ArzCoSim.Studies.Runs;

internal static class RunStatus
{
    public const string Completed = "completed",
        Failed = "failed",
        Interrupted = "interrupted";
}

internal sealed record LaneFacts(double StartM, double EndM);

internal sealed record EdgeFacts(string Id, double StartM, double EndM, int Lanes);

internal sealed record RoadFacts(
    double LengthM,
    bool IsRing,
    IReadOnlyList<LaneFacts> Lanes,
    IReadOnlyList<EdgeFacts> Edges
)
{
    public bool HoldsPlatoon { get; init; }

    /// <summary>Whether a metric means something on this road.</summary>
    public bool IsRelevant(Metric metric) => !(HoldsPlatoon && metric.IsVoidOnPlatoon);

    public static RoadFacts Of(Road road, IEnumerable<EdgeFacts> edges) =>
        new(
            Math.Round(road.Length, 3),
            road.IsRing,
            [
                .. road.Lanes.Select(lane => new LaneFacts(
                    Math.Round(Math.Max(lane.Start, 0), 3),
                    Math.Round(Math.Min(lane.End, road.Length), 3)
                )),
            ],
            [.. edges]
        )
        {
            HoldsPlatoon = road.HoldsPlatoon,
        };
}

internal sealed record ControlFacts(
    double StartS,
    double MeasureFromS,
    double PeriodS,
    double TimeGapS,
    double MinGapS,
    double MaxGapS
);

/// <summary>What a report needs to know of a law, whose name may be anything.</summary>
/// <param name="Acts">Whether it commands anything.</param>
/// <param name="UsesLink">Whether its commands go through the link.</param>
/// <param name="Matches">The law whose mean gap it holds fixed, if any.</param>
internal sealed record LawTraits(bool Acts, bool UsesLink, string? Matches)
{
    public static LawTraits Of(Law law) => new(law.Acts, law.UsesLink, law.Matches?.Law.Name);
}

/// <param name="DelayS">The mean delay of the whole loop.</param>
/// <param name="IsLinkPlain">Whether every message arrives, after a constant delay.</param>
/// <param name="AccShare">As set; null if the scenario or its mix decides.</param>
/// <param name="LeaderFile">The name of the recorded drive that a platoon follows; null if it is synthetic.</param>
/// <param name="HasQuickAcc">Whether the controlled cars are SUMO's default ACC.</param>
/// <param name="HasFittedCars">Whether they follow as fitted cars do.</param>
internal sealed record SettingFacts(
    double DelayS,
    bool IsLinkPlain,
    double? AccShare,
    string? LeaderFile = null,
    bool HasQuickAcc = false,
    bool HasFittedCars = false
);

/// <summary>summary.json. It holds nothing of the wall clock, so one seed gives the same bytes twice.</summary>
internal sealed record RunSummary
{
    public const string FileName = "summary.json";

    public int FormatVersion { get; init; } = StoredJson.FormatVersion;

    public required string Status { get; init; }

    /// <summary>Why the run did not complete.</summary>
    public string? Error { get; init; }

    public required string Name { get; init; }

    public required string Plant { get; init; }

    public required string Law { get; init; }

    /// <summary>Null in a folder of the first release. Read <see cref="Traits"/>.</summary>
    public LawTraits? LawTraits { get; init; }

    // The first release had built-in laws only, so there the name tells.
    [JsonIgnore]
    public LawTraits Traits =>
        LawTraits ?? LawTraits.Of(LawRegistry.All.FirstOrDefault(law => law.Name == Law) ?? External.Law);

    public required int Seed { get; init; }

    public required string ArzcosimVersion { get; init; }

    public string? SumoVersion { get; init; }

    public double SimulatedS { get; init; }

    public required RoadFacts Road { get; init; }

    public required ControlFacts Control { get; init; }

    /// <summary>Null in a folder of the first release.</summary>
    public SettingFacts? Setting { get; init; }

    /// <summary>Null unless the run had <c>controller.recovery</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RecoveryFacts? Loan { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required MetricSet Metrics { get; init; }

    public static RunSummary Load(string folder) =>
        StoredJson.Load(Path.Combine(folder, FileName), StoredJson.Default.RunSummary);
}

/// <summary>A run folder and its summary.</summary>
internal sealed record StoredRun(string Folder, RunSummary Summary)
{
    public static StoredRun Open(string folder) => new(folder, RunSummary.Load(folder));

    public double? this[string metric] => Summary.Metrics.GetValueOrDefault(metric);
}
