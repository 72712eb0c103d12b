using System.Runtime.CompilerServices;
using ArzCoSim.Control;
using ArzCoSim.Model;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Laws;

/// <summary>u = (k v - θ c5 w) / c6, on w and v predicted one horizon ahead (Qi, Mo and Krstic).</summary>
/// <remarks>With no horizon this is the uncompensated law.</remarks>
internal sealed class BacksteppingLaw(Grid grid, ControllerSettings settings, double gain, double cancellation)
    : IGapLaw
{
    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    private readonly PredictorKernel kernel = new(grid, settings.Period);
    private readonly double[] w = new double[grid.Count],
        v = new double[grid.Count];
    private LinearModel built;
    private double builtHorizon = -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(LaneView lane, Span<double> gapChange)
    {
        LinearModel model = lane.Point.Model;
        double horizon = settings.Law.Predicts ? lane.Horizon : 0;

        // A short lane or a passing spike of lag gets the longest prediction that Assumption 1 allows.
        horizon = Math.Min(horizon, Tuning.LongestHorizonShare * model.DelayLimit(grid.Length));
        if (HasDrifted(horizon, builtHorizon) || HasDrifted(model, built))
        {
            kernel.Build(new PlantResponse(model, Feedback.Law(model, gain, cancellation)), horizon);
            (built, builtHorizon) = (model, horizon);
        }

        double coupling = built.Coupling,
            meanDensity = model.Density,
            meanSpeed = model.Speed;
        ReadOnlySpan<double> density = lane.Density,
            speed = lane.Speed,
            congestion = lane.Congestion;
        Span<double> wError = w,
            vError = v;
        for (int i = 0; i < congestion.Length; i++)
        {
            // Free flow is outside the model, so it counts as no error.
            vError[i] = congestion[i] * (speed[i] - meanSpeed);
            wError[i] = (congestion[i] * (density[i] - meanDensity)) + (coupling * vError[i]);
        }

        kernel.Apply(w, v, lane.InFlight, gapChange);
    }

    private static bool HasDrifted(LinearModel now, LinearModel then) =>
        HasDrifted(now.Density, then.Density)
        || HasDrifted(now.Speed, then.Speed)
        || HasDrifted(now.WaveSpeed, then.WaveSpeed)
        || HasDrifted(now.Authority, then.Authority);

    private static bool HasDrifted(double now, double then) =>
        Math.Abs(now - then) > Tuning.KernelDrift * Math.Abs(then);
}
