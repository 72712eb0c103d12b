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
    private const double WavesFrom = 0.1,
        WavesFull = 0.3; // skill
    private const double FlowingFrom = 14,
        FlowingFull = 18; // m/s
    private const double RipplesFrom = 0.15,
        RipplesFull = 0.3; // m/s

    // The memory also carries the law through the first minute of a breakdown, in which it can still be undone.
    private const double Memory = 200; // s
    private const double LastingFrom = 0.4,
        LastingFull = 0.7; // of that time

    // In a ramp or a turning lane, the tail of a growing queue passes for a wave.
    private const double LongestAuxiliaryLane = 800; // m

    // Cars should leave at their own gap. In a bottleneck beyond the end, a long gap never closes and a short one brakes.
    private const double OutletFade = 120; // m; the last third of it has no commands

    private readonly double[] denseAndFlowing = new double[lane.Grid.Count];
    private readonly double[] allowed = lane.Grid.Sample(position => AllowedAt(lane, position));

    /// <summary>Takes one control period's congestion (0 to 1) and local mean speed (m/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(double[] congestion, double[] speed)
    {
        double taken = 1 - Math.Exp(-period / Memory);
        for (int i = 0; i < denseAndFlowing.Length; i++)
        {
            double now = congestion[i] * Bounds.Ramp(speed[i], FlowingFrom, FlowingFull);
            denseAndFlowing[i] += taken * (now - denseAndFlowing[i]);
        }
    }

    /// <summary>Multiplies each node's engagement by its weight, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scale(Span<double> engagement)
    {
        double[] skill = waves.Skill,
            depth = waves.Depth;
        for (int i = 0; i < engagement.Length; i++)
        {
            double ripples =
                Bounds.Ramp(denseAndFlowing[i], LastingFrom, LastingFull)
                * Bounds.Ramp(depth[i], RipplesFrom, RipplesFull);
            engagement[i] *= allowed[i] * double.MaxNative(Bounds.Ramp(skill[i], WavesFrom, WavesFull), ripples);
        }
    }

    private static double AllowedAt(LaneField lane, double position)
    {
        Grid grid = lane.Grid;
        double fade = Math.Min(OutletFade, grid.Length / 3);
        return grid.IsRing ? 1
            : lane.ShareOfStretch < 0.5 && grid.Length < LongestAuxiliaryLane ? 0
            : Bounds.Ramp(grid.Start + grid.Length - position, fade / 3, fade);
    }
}
