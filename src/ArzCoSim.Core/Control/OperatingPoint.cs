using ArzCoSim.Estimation;
using ArzCoSim.Model;

namespace ArzCoSim.Control;

/// <summary>Tracks the mean state of one lane's congested part, and the linear model about it.</summary>
internal sealed class OperatingPoint(ControllerSettings settings)
{
    // c6 as a multiple of its quasi-static value α v̄ / (h τ). Picked by hand; calibration replaces it.
    private const double AuthorityFactor = 3;

    // Floors that keep the model's coefficients finite in standing or thin traffic.
    private const double SlowestSpeed = 0.5,
        SlowestWave = 1,
        SmallestShare = 0.01;

    private readonly double kept = Math.Exp(-settings.Period / settings.Model.FilterTime);
    private RunningMean density,
        speed;

    public LinearModel Model { get; private set; } = settings.Model.Fixed ?? default;

    /// <summary>The spatial means of the congested part right now, and its weight in nodes.</summary>
    public void Add(double meanDensity, double meanSpeed, double weight, double accShare)
    {
        density.Add(meanDensity, weight, kept);
        speed.Add(meanSpeed, weight, kept);
        if (weight > 0 && settings.Model.Fixed is null)
        {
            Model = Derive(
                Math.Max(density.Value, LaneField.EmptyBelow),
                Math.Max(speed.Value, SlowestSpeed),
                Math.Max(accShare, SmallestShare)
            );
        }
    }

    private LinearModel Derive(double rho, double v, double share)
    {
        ModelSettings given = settings.Model;

        // In car-following traffic the mixed gap is the plain average, and l = 1/ρ̄ - h v̄.
        double gap = (share * settings.TimeGap) + ((1 - share) * given.ManualGap);
        return new LinearModel(
            Density: rho,
            Speed: v,
            WaveSpeed: given.WaveSpeed ?? Math.Max((1 / (rho * gap)) - v, SlowestWave),
            Relaxation: given.Relaxation,
            Authority: given.Authority ?? AuthorityFactor * share * v / (gap * given.Relaxation)
        );
    }
}
