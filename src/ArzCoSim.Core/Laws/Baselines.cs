using ArzCoSim.Actuation;
using ArzCoSim.Control;

namespace ArzCoSim.Laws;

/// <summary>The laws with no feedback, which the others are held against.</summary>
internal sealed class Baselines : IRoadLaw
{
    public static readonly Law None = new("none", null);

    public static readonly Law Fixed = new("fixed", CommandKind.Gap)
    {
        Create = _ => new Baselines(),
        IsTrimmed = false,
        IsFaded = false,
        IsLimited = false,
    };

    public static readonly LawKey MatchedGap = new("matched_gap", null, "s", 0.05, 10);

    /// <summary>A fixed gap equal to the predictor's mean gap, which whoever starts the run finds first.</summary>
    public static readonly Law Matched = Fixed with
    {
        Name = "matched",
        Keys = [MatchedGap],
        Matches = (Predictor.Law, MatchedGap),
    };

    /// <summary>An output of zero is the set gap.</summary>
    public void Compute() { }
}
