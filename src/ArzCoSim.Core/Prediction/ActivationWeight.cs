using System.Runtime.CompilerServices;
using ArzCoSim.Estimation;
using ArzCoSim.Roads;

namespace ArzCoSim.Prediction;

/// <summary>Where time gaps have something to gain in a lane. Elsewhere they only cost flow, so the law fades out.</summary>
/// <remarks>
/// They gain on waves that run upstream, which the model forecasts. They also gain where dense traffic has long been
/// flowing and has begun to ripple, since they keep it from breaking down. A passing platoon is neither, and nor is a queue
/// that stands or only jitters.
/// </remarks>
internal sealed class ActivationWeight(LaneField lane, WaveSpeedMeter waves, double period)
{
    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    private readonly double[] denseAndFlowing = new double[lane.Grid.Count];
    private readonly double[] allowed = lane.Grid.Sample(position => AllowedAt(lane, position));

    /// <summary>Takes one control period's congestion (0 to 1) and local mean speed (m/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(double[] congestion, double[] speed)
    {
        double taken = 1 - Math.Exp(-period / Tuning.FlowingMemory);
        Onset flowing = Tuning.FlowingSpeed;
        for (int i = 0; i < denseAndFlowing.Length; i++)
        {
            double now = congestion[i] * flowing.At(speed[i]);
            denseAndFlowing[i] += taken * (now - denseAndFlowing[i]);
        }
    }

    /// <summary>Multiplies each node's engagement by its weight, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scale(Span<double> engagement)
    {
        double[] skill = waves.Skill,
            depth = waves.Depth;
        (Onset lasting, Onset rippling, Onset wavy) = (Tuning.FlowingShare, Tuning.RippleDepth, Tuning.WaveSkill);
        for (int i = 0; i < engagement.Length; i++)
        {
            double ripples = lasting.At(denseAndFlowing[i]) * rippling.At(depth[i]);
            engagement[i] *= allowed[i] * double.MaxNative(wavy.At(skill[i]), ripples);
        }
    }

    private static double AllowedAt(LaneField lane, double position)
    {
        Grid grid = lane.Grid;
        double fade = Math.Min(Tuning.OutletFade, grid.Length / 3); // its last third has no commands
        return grid.IsRing ? 1
            : lane.ShareOfStretch < 0.5 && grid.Length < Tuning.LongestAuxiliaryLane ? 0
            : Bounds.Ramp(grid.Start + grid.Length - position, fade / 3, fade);
    }
}
