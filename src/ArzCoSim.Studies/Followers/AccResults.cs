using ArzCoSim.Identification;

namespace ArzCoSim.Studies.Followers;

/// <summary>One car on one setting. The period is that of the wave with the peak gain, and null if it amplifies none.</summary>
internal sealed record FittedCar(
    string Name,
    double SpacingGainPerS2,
    double SpeedGainPerS,
    double TimeGapS,
    double StandstillM,
    double MeanSpeedMps,
    double PeakGain,
    double? PeakPeriodS,
    double MeasuredGain,
    FollowingError Fitted,
    FollowingError? HeldOut,
    IReadOnlyList<string> Undetermined,
    IReadOnlyList<string>? AtBound = null,
    string? StandstillSource = null
);

/// <summary>A log's cars in SUMO behind the first one whose speed changes. A gain is the last car's speed std over the leader's.</summary>
internal sealed record ReplayedPlatoon(
    string Log,
    int Leader,
    int Followers,
    double DurationS,
    double MeasuredGain,
    double SumoGain
);

/// <summary>acc-fit.json.</summary>
internal sealed record AccResults
{
    public const string FileName = "acc-fit.json",
        Mix = "mix.yaml",
        CarTable = "following.csv",
        PlatoonTable = "platoons.csv";

    /// <summary>The tables keep one step of a log in this many.</summary>
    public const int StepsInRow = 5;

    public int FormatVersion { get; init; } = StoredJson.FormatVersion;

    public required IReadOnlyList<string> Logs { get; init; }

    public required string SumoVersion { get; init; }

    public required IReadOnlyList<FittedCar> Cars { get; init; }

    public required IReadOnlyList<ReplayedPlatoon> Platoons { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public static AccResults Load(string folder) =>
        StoredJson.Load(Path.Combine(folder, FileName), StoredJson.Default.AccResults);
}
