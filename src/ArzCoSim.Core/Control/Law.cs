using ArzCoSim.Actuation;

namespace ArzCoSim.Control;

/// <summary>Whether a law's input and its commands cross the links.</summary>
internal enum LawSite
{
    Roadside,
    OnBoard,
}

/// <summary>Whether a law fills a profile for each lane, or a value for each car.</summary>
internal enum LawInput
{
    Fields,
    Cars,
}

/// <summary>All that the rest of the program knows of a control law. Ask it what it does, never which one it is.</summary>
/// <param name="Name">Its value of <c>controller.law</c>.</param>
/// <param name="Gives">What it commands; null for nothing.</param>
internal sealed record Law(string Name, CommandKind? Gives)
{
    public LawSite Site { get; init; }

    public LawInput Sees { get; init; }

    /// <summary>Makes the law for a run. Null leaves the commands to a client.</summary>
    public Func<RoadView, IRoadLaw>? Create { get; init; }

    /// <summary>Its own keys under <c>controller</c>.</summary>
    public IReadOnlyList<LawKey> Keys { get; init; } = [];

    /// <summary>Whether it is a user's own.</summary>
    public bool IsUsers { get; init; }

    /// <summary>A user's law's keys under <c>law</c>.</summary>
    public IReadOnlyList<LawParameter> Parameters { get; init; } = [];

    /// <summary>What each car makes of the speed that it is sent.</summary>
    public SpeedAdapter? AdaptSpeed { get; init; }

    /// <summary>Whether its gaps are moved so that their applied mean stays at the setting.</summary>
    public bool IsTrimmed
    {
        get => field && GivesGaps;
        init;
    } = true;

    /// <summary>Whether it plans with <see cref="CarBatch.GapOffset"/>, which is then not added to its gaps.</summary>
    public bool AddsGapOffset { get; init; }

    /// <summary>Whether it fades out where there is nothing to gain.</summary>
    public bool IsFaded { get; init; } = true;

    /// <summary>Whether the gap limits apply.</summary>
    public bool IsLimited { get; init; } = true;

    /// <summary>Whether it is a feedback designed on the linear model, about the set gap.</summary>
    public bool UsesModel { get; init; }

    /// <summary>Whether it looks one delay ahead, for which the road must be long enough.</summary>
    public bool Predicts { get; init; }

    /// <summary>The law whose mean gap it holds, and the key that stores that gap.</summary>
    public (Law Law, LawKey Key)? Matches { get; init; }

    /// <summary>Stands for its code in a sweep's fingerprint, if that code is not ours.</summary>
    public string Fingerprint { get; init; } = "";

    public bool Acts => Gives is not null;

    public bool GivesGaps => Gives == CommandKind.Gap;

    public bool GivesSpeeds => Gives == CommandKind.Speed;

    public bool SeesCars => Sees == LawInput.Cars;

    public bool RunsOnBoard => Site == LawSite.OnBoard;

    public bool UsesLink => Acts && !RunsOnBoard;

    /// <summary>Whether it reads the cars' radars, which a plant of fields or of bare reports lacks.</summary>
    public bool NeedsRadar => SeesCars || AdaptSpeed is not null;

    /// <summary>Whether its commands must come from a client that steps the run.</summary>
    public bool AwaitsClient => Acts && Create is null;

    public bool MayGive(CommandKind kind) => AwaitsClient || Gives == kind;

    /// <summary>A time-gap law with an instance for each lane.</summary>
    public static Law ForEachLane(string name, Func<IGapLaw> create) =>
        new(name, CommandKind.Gap) { Create = road => new LaneByLane(road, _ => create()) };
}
