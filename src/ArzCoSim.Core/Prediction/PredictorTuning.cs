namespace ArzCoSim.Prediction;

/// <summary>A weight that rises linearly from 0 to 1 between two values.</summary>
internal readonly record struct Onset(double From, double Full)
{
    public double At(double value) => Bounds.Ramp(value, From, Full);
}

/// <summary>The predictor's constants that are no keys of an experiment. All were found by trial, and serve every road.</summary>
internal sealed record PredictorTuning
{
    public static readonly PredictorTuning Default = new();

    // The gains for cars as quick as the paper's.

    /// <summary>k, 1/s.</summary>
    public double QuickGain { get; init; } = 0.15;

    /// <summary>θ.</summary>
    public double QuickCancellation { get; init; } = 0.3;

    /// <summary>κ, 1/s.</summary>
    public double QuickAnticipation { get; init; } = 0.15;

    // The model.

    /// <summary>c6 as a multiple of its quasi-static value α v̄ / (h τ). A calibration replaces it.</summary>
    public double AuthorityFactor { get; init; } = 3;

    /// <summary>The least c4 that is derived from the gaps, m/s.</summary>
    public double SlowestWave { get; init; } = 1;

    // The paper's form, about a uniform operating point.

    /// <summary>A passing platoon is no jam: the law sets in once this much of the lane is dense, and is at full strength at twice that, m.</summary>
    public double ShortestQueue { get; init; } = 60;

    /// <summary>The time over which that length is averaged, s.</summary>
    public double QueueTime { get; init; } = 20;

    /// <summary>The share by which the model or the horizon may drift before the kernels are integrated again.</summary>
    public double KernelDrift { get; init; } = 0.02;

    /// <summary>The longest horizon, as a share of the delay that the paper's Assumption 1 allows.</summary>
    public double LongestHorizonShare { get; init; } = 0.99;

    // The local operating point.

    /// <summary>Of the Gaussian that gives ρ̄(x) and v̄(x), m.</summary>
    public double MeanWidth { get; init; } = 400;

    /// <summary>The density from which road counts as occupied, veh/m. One car is this dense two bandwidths away.</summary>
    public double OccupiedDensity { get; init; } = 0.003;

    /// <summary>The empty road that is marched on either side of the traffic, m.</summary>
    public double MarchMargin { get; init; } = 400;

    /// <summary>The longest step of that march, s.</summary>
    public double LongestMarchStep { get; init; } = 1;

    /// <summary>A profile that has stood at its place this long is no error, s.</summary>
    public double StandingTime { get; init; } = 300;

    /// <summary>The least speed that c6 is taken at, m/s. A gap does next to nothing in slower traffic, and the law divides by that.</summary>
    public double SlowestAuthority { get; init; } = 5;

    /// <summary>The skill that confirms a density inferred from speeds. A few unrelated cars can show the lower value by chance.</summary>
    public Onset ConfirmingSkill { get; init; } = new(0.1, 0.2);

    /// <summary>The length of the exponential means v_behind and v_ahead, m.</summary>
    public double AnticipationReach { get; init; } = 300;

    // The measurement of the wave speed.

    /// <summary>Between two samples of the speed errors, s.</summary>
    public double WaveSampleTime { get; init; } = 2;

    /// <summary>The age of the errors that are carried upstream, s.</summary>
    public double WaveLookBack { get; init; } = 8;

    /// <summary>The time over which misses are remembered, s.</summary>
    public double WaveMemory { get; init; } = 60;

    /// <summary>The fastest trial speed, m/s.</summary>
    public double FastestWave { get; init; } = 12;

    /// <summary>Between the shifts of two trial speeds, m.</summary>
    public double FinestShift { get; init; } = 10;

    /// <summary>The width over which misses are pooled, m.</summary>
    public double WaveNeighbourhood { get; init; } = 600;

    /// <summary>The weight of the whole lane's misses, against those of the neighbourhood.</summary>
    public double LaneWeight { get; init; } = 0.02;

    /// <summary>The least weight of a node that is scored. The skill is a ratio, so a kernel's tail alone would give one.</summary>
    public double FaintestWeight { get; init; } = 0.05;

    /// <summary>Below this skill the measured speed is believed in part only.</summary>
    public double SureSkill { get; init; } = 0.2;

    // Where the law acts.

    /// <summary>The skill that shows waves running upstream.</summary>
    public Onset WaveSkill { get; init; } = new(0.1, 0.3);

    /// <summary>The speed at which dense traffic flows, m/s.</summary>
    public Onset FlowingSpeed { get; init; } = new(14, 18);

    /// <summary>How long that is remembered, s. It also carries the law through the first minute of a breakdown, which can still be undone.</summary>
    public double FlowingMemory { get; init; } = 200;

    /// <summary>The share of that time in which the traffic must have been dense and flowing.</summary>
    public Onset FlowingShare { get; init; } = new(0.4, 0.7);

    /// <summary>The RMS of the ripples on it, m/s.</summary>
    public Onset RippleDepth { get; init; } = new(0.15, 0.3);

    /// <summary>The longest ramp or turning lane, m. In one, the tail of a growing queue passes for a wave.</summary>
    public double LongestAuxiliaryLane { get; init; } = 800;

    /// <summary>How far before a lane's end the law lets go, m. In a bottleneck beyond it, a long gap never closes and a short one brakes.</summary>
    public double OutletFade { get; init; } = 120;
}
