using ArzCoSim.Control;

namespace ArzCoSim.Laws;

/// <summary>The built-in laws. A user's own join them through <c>Experiment.WithLaw</c>.</summary>
internal static class LawRegistry
{
    public static readonly IReadOnlyList<Law> All =
    [
        Predictor.Law,
        Predictor.Uncompensated,
        GapPlanner.Law,
        Baselines.None,
        Baselines.Fixed,
        Baselines.Matched,
        SpeedPlanner.Law,
        FollowerStopper.Law,
        PiSaturation.Law,
        External.Law,
    ];
}
