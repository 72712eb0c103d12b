using ArzCoSim.Model;

namespace ArzCoSim.Control;

internal enum Law
{
    Predictor,
    Uncompensated,
    None,
    Fixed,

    /// <summary>A fixed gap equal to the predictor's mean gap, which whoever starts the run finds first.</summary>
    Matched,
    FollowerStopper,
    PiSaturation,

    /// <summary>A law from outside: an <see cref="IGapLaw"/>, or a gRPC client's own commands.</summary>
    External,
}

/// <summary>The <c>controller</c> keys of an experiment, in SI units. docs/experiments.md explains each.</summary>
internal sealed record ControllerSettings
{
    public Law Law { get; init; } = Law.Predictor;

    public long StartMs { get; init; }

    public long PeriodMs { get; init; } = 500;

    public double TimeGap { get; init; } = 1.5;

    public double MinGap { get; init; } = 0.8;

    public double MaxGap { get; init; } = 2.2;

    /// <summary>k, 1/s.</summary>
    public double Gain { get; init; } = 0.1;

    /// <summary>θ: the share of the coupling term c5 w that the law cancels.</summary>
    public double Cancellation { get; init; } = 1;

    /// <summary>D, s; null follows the delay that the controller observes.</summary>
    public double? Horizon { get; init; }

    /// <summary>s; 0 turns the trim off.</summary>
    public double TrimTime { get; init; } = 30;

    /// <summary>veh/m; 0 turns the fade-out off.</summary>
    public double CriticalDensity { get; init; } = 0.037;

    /// <summary>The rivals' target speed, m/s; null takes the measured mean.</summary>
    public double? DesiredSpeed { get; init; }

    public ModelSettings Model { get; init; } = new();

    /// <summary>Makes one lane's law, when <see cref="Law"/> is external and runs in this process.</summary>
    public Func<IGapLaw>? CreateLaw { get; init; }

    public double Period => Clock.Seconds(PeriodMs);

    public bool SetsSpeed => Law is Law.FollowerStopper or Law.PiSaturation;

    /// <summary>Whether a law in this process computes gap profiles.</summary>
    public bool DecidesGaps =>
        Law is Law.Predictor or Law.Uncompensated or Law.Fixed or Law.Matched || CreateLaw is not null;

    public double Limit(double gap) => Math.Clamp(gap, MinGap, MaxGap);

    public bool IsAtLimit(double gap) => Math.Abs(gap - MinGap) < 1e-9 || Math.Abs(gap - MaxGap) < 1e-9;
}

/// <summary>Where the law's model comes from. What is null here is measured, or derived from what is measured.</summary>
internal sealed record ModelSettings
{
    /// <summary>A whole model to use as it is.</summary>
    public LinearModel? Fixed { get; init; }

    public double? WaveSpeed { get; init; }

    public double Relaxation { get; init; } = 11.2;

    public double? Authority { get; init; }

    public double ManualGap { get; init; } = 1;

    /// <summary>The time over which the operating point is averaged, s.</summary>
    public double FilterTime { get; init; } = 60;
}
