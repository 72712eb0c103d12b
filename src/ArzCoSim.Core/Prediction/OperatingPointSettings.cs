namespace ArzCoSim.Prediction;

/// <summary>What an operating point needs to know of its controller.</summary>
/// <param name="Period">The control period, s.</param>
/// <param name="TimeGap">The set gap, s.</param>
/// <param name="CriticalDensity">veh/m; 0 turns the fade-out off.</param>
/// <param name="Model">Where the model comes from.</param>
internal sealed record OperatingPointSettings(
    double Period,
    double TimeGap,
    double CriticalDensity,
    ModelSettings Model
);
