using ArzCoSim.Estimation;
using ArzCoSim.Model;

namespace ArzCoSim.Prediction;

/// <summary>Where the law's model comes from. What is null here is measured, or derived from what is measured.</summary>
internal sealed record ModelSettings
{
    /// <summary>m/s. Like the floor below, it keeps the coefficients finite in standing or thin traffic.</summary>
    public const double SlowestSpeed = 0.5;

    public const double SmallestShare = 0.01;

    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    /// <summary>Whether the operating point varies along the road. If not, it is the paper's uniform one.</summary>
    public bool IsLocal { get; init; } = true;

    /// <summary>A whole model to use as it is.</summary>
    public LinearModel? Fixed { get; init; }

    public double? WaveSpeed { get; init; }

    /// <summary>τ_mix, s. The default is that of the paper's Table I.</summary>
    public double Relaxation { get; init; } = 11.2;

    /// <summary>A calibration's τ, s. An authority that is derived keeps to <see cref="Relaxation"/>, which its factor was found for.</summary>
    public double? FittedRelaxation { get; init; }

    public double? Authority { get; init; }

    /// <summary>The ACC share as the experiment sets it; null if only the run will show it.</summary>
    public double? AccShare { get; init; }

    /// <summary>The ACC share that a calibration holds for, if the run's could not be compared with it beforehand.</summary>
    public double? ShareToCheck { get; init; }

    /// <summary>How the controlled cars follow.</summary>
    public FleetResponse Fleet { get; init; } = FleetResponse.QuickAcc;

    public double ManualGap { get; init; } = 1;

    /// <summary>The time over which the operating point is averaged, s.</summary>
    public double FilterTime { get; init; } = 60;

    /// <summary>h, s. In car-following traffic it is the plain average, and l = 1/ρ̄ - h v̄.</summary>
    private double MixedGap(double accShare, double accGap) => (accShare * accGap) + ((1 - accShare) * ManualGap);

    /// <summary>The model about a density (veh/m) and a speed (m/s), with a share of ACC vehicles at a gap (s).</summary>
    public LinearModel About(double density, double speed, double accShare, double accGap)
    {
        double rho = Math.Max(density, LaneField.EmptyBelow),
            v = Math.Max(speed, SlowestSpeed),
            share = Math.Max(accShare, SmallestShare);
        double gap = MixedGap(share, accGap);
        return new LinearModel(
            Density: rho,
            Speed: v,
            WaveSpeed: WaveSpeed ?? Math.Max((1 / (rho * gap)) - v, Tuning.SlowestWave),
            Relaxation: FittedRelaxation ?? Relaxation,
            Authority: Authority ?? DerivedAuthority(v, share, accGap)
        );
    }

    /// <summary>c6, m/s³, as it follows from the speed (m/s), the ACC share and their gap (s) alone.</summary>
    public double DerivedAuthority(double speed, double accShare, double accGap)
    {
        double share = Math.Max(accShare, SmallestShare);
        return Tuning.AuthorityFactor * share * speed / (MixedGap(share, accGap) * Relaxation);
    }
}
