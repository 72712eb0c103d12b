using ArzCoSim.Prediction;

namespace ArzCoSim.Control;

/// <summary>The <c>controller</c> keys of an experiment, in SI units. docs/experiments.md explains each.</summary>
internal sealed record ControllerSettings
{
    public required Law Law { get; init; }

    /// <summary>The laws' own settings. A key that is missing here has its default.</summary>
    public IReadOnlyDictionary<LawKey, double?> LawValues { get; init; } = new Dictionary<LawKey, double?>();

    public long StartMs { get; init; }

    public long PeriodMs { get; init; } = 500;

    public double TimeGap { get; init; } = 1.5;

    public double MinGap { get; init; } = 0.8;

    public double MaxGap { get; init; } = 3;

    /// <summary>The fastest change of a vehicle's gap, s/s.</summary>
    public double Ramp { get; init; } = 0.2;

    /// <summary>The only gaps that a vehicle can be set to, s; none means any.</summary>
    public IReadOnlyList<double> GapLevels { get; init; } = [];

    /// <summary>D, s; null follows the delay that the controller observes.</summary>
    public double? Horizon { get; init; }

    /// <summary>s; 0 turns the trim off.</summary>
    public double TrimTime { get; init; } = 30;

    /// <summary>How far the mean gap may rise for a while to dissolve a jam, s.</summary>
    public double Recovery { get; init; }

    /// <summary>What to borrow in each <see cref="RecoveryGap.Interval"/> whatever the traffic does, s; empty follows the traffic.</summary>
    public IReadOnlyList<double> RecoverySchedule { get; init; } = [];

    /// <summary>veh/m; 0 turns the fade-out off.</summary>
    public double CriticalDensity { get; init; } = 0.02;

    public ModelSettings Model { get; init; } = new();

    public double Period => Clock.Seconds(PeriodMs);

    public OperatingPointSettings OperatingPoint => new(Period, TimeGap, CriticalDensity, Model);

    /// <summary>The value of a law's key that cannot be <c>auto</c>.</summary>
    public double this[LawKey key] => Optional(key)!.Value;

    public double? Optional(LawKey key) => LawValues.GetValueOrDefault(key, key.Default);

    public string Choice(LawKey key) => key.Words[(int)this[key]];

    public double Limit(double gap) => Math.Clamp(gap, MinGap, MaxGap);

    public bool IsAtLimit(double gap) => Math.Abs(gap - MinGap) < 1e-9 || Math.Abs(gap - MaxGap) < 1e-9;
}
