using System.Runtime.CompilerServices;
using ArzCoSim.Roads;

namespace ArzCoSim.Prediction;

/// <summary>Measures how fast speed errors run upstream along a lane, and whether they do at all.</summary>
/// <remarks>
/// Each trial speed forecasts the present errors by carrying those of some seconds ago upstream. The best one is the wave
/// speed, and the share of a standing forecast's squared miss that it removes is the skill. A standing profile, and noise
/// that rides with the cars, have no skill. Misses are summed, not averaged, so deep waves are remembered for longer.
/// </remarks>
internal sealed class WaveSpeedMeter
{
    /// <summary>m/s. Jam waves on freeways run at 15 to 20 km/h; this stands in until some have been seen.</summary>
    public const double UsualSpeed = 5;

    private const double Negligible = 1e-9;

    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    private readonly Grid grid;
    private readonly WideKernel nearby;
    private readonly int periodsInSample,
        nodesInShift;
    private readonly double speedOfShift,
        kept;
    private readonly (double[] Error, double[] Presence)[] earlier;
    private readonly double[][] misses,
        nearMisses;
    private readonly double[] laneMisses,
        trial,
        speeds,
        skills;
    private readonly double[] energy,
        exposure,
        nearEnergy,
        nearExposure;
    private long periods,
        samples;

    public WaveSpeedMeter(Grid grid, double period)
    {
        this.grid = grid;
        nearby = new WideKernel(grid, Tuning.WaveNeighbourhood);
        periodsInSample = Math.Max(1, (int)Math.Round(Tuning.WaveSampleTime / period));
        double sampleTime = periodsInSample * period;
        int samplesBack = Math.Max(1, (int)Math.Round(Tuning.WaveLookBack / sampleTime));
        nodesInShift = Math.Max(1, (int)Math.Round(Tuning.FinestShift / grid.Spacing));
        speedOfShift = nodesInShift * grid.Spacing / (samplesBack * sampleTime);
        kept = Math.Exp(-sampleTime / Tuning.WaveMemory);
        int shifts = Math.Clamp((int)Math.Ceiling(Tuning.FastestWave / speedOfShift), 2, 200) + 1;
        earlier = [.. Enumerable.Range(0, samplesBack).Select(_ => (new double[grid.Count], new double[grid.Count]))];
        misses = [.. Enumerable.Range(0, shifts).Select(_ => Cells())];
        nearMisses = [.. Enumerable.Range(0, shifts).Select(_ => Cells())];
        (laneMisses, trial) = (new double[shifts], new double[shifts]);
        (speeds, skills) = (Cells(), Cells());
        (energy, exposure, nearEnergy, nearExposure) = (Cells(), Cells(), Cells(), Cells());
        Speed = grid.Sample(_ => UsualSpeed);
        (Skill, Depth) = (new double[grid.Count], new double[grid.Count]);

        double[] Cells() => new double[nearby.Cells.Count];
    }

    /// <summary>c4 at each node, m/s.</summary>
    public double[] Speed { get; }

    /// <summary>At each node: 1 for waves that travel unchanged, 0 where nothing travels upstream.</summary>
    public double[] Skill { get; }

    /// <summary>The RMS of the speed errors that come and go about each node, m/s, whichever way they travel.</summary>
    public double[] Depth { get; }

    /// <summary>The wave speed of the lane as a whole, m/s.</summary>
    public double LaneSpeed { get; private set; } = UsualSpeed;

    public double LaneSkill { get; private set; }

    /// <summary>Takes one control period's speed errors (m/s), where there is traffic, and where it was just measured.</summary>
    /// <remarks>Only what was just measured can judge a forecast: a speed that was carried along would confirm itself.</remarks>
    public void Add(ReadOnlySpan<double> error, ReadOnlySpan<double> presence, ReadOnlySpan<double> freshness)
    {
        if (periods++ % periodsInSample != 0)
        {
            return;
        }

        (double[] oldError, double[] oldPresence) = earlier[samples++ % earlier.Length];
        Score(error, presence, freshness, oldError, oldPresence);
        error.CopyTo(oldError);
        presence.CopyTo(oldPresence);
        Judge();
        FindDepth();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(
        ReadOnlySpan<double> error,
        ReadOnlySpan<double> presence,
        ReadOnlySpan<double> freshness,
        double[] oldError,
        double[] oldPresence
    )
    {
        // Every trial is scored on the same nodes, so none may reach past an outlet or into empty road.
        int reach = (misses.Length - 1) * nodesInShift,
            count = grid.Count;
        double faintest = Tuning.FaintestWeight;
        for (int i = 0; i < (grid.IsRing ? count : count - reach); i += nodesInShift)
        {
            double weight = freshness[i] * presence[i] * oldPresence[i] * oldPresence[(i + reach) % count];
            int cell = (int)((long)i * nearby.Cells.Count / count);
            energy[cell] += weight * (error[i] - oldError[i]) * (error[i] - oldError[i]) / 2;
            exposure[cell] += weight;
            for (int shift = 0, from = i; weight > faintest && shift < misses.Length; shift++, from += nodesInShift)
            {
                double miss = error[i] - oldError[from < count ? from : from % count];
                misses[shift][cell] += weight * miss * miss;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge()
    {
        for (int shift = 0; shift < misses.Length; shift++)
        {
            nearby.Smooth(misses[shift], nearMisses[shift]);
            laneMisses[shift] = 0;
            foreach (ref double miss in misses[shift].AsSpan())
            {
                laneMisses[shift] += miss;
                miss *= kept;
            }
        }

        (LaneSpeed, LaneSkill) = Best(laneMisses, UsualSpeed);
        for (int cell = 0; cell < speeds.Length; cell++)
        {
            // Road that traffic has only just reached is judged by the rest of the lane.
            for (int shift = 0; shift < trial.Length; shift++)
            {
                trial[shift] = nearMisses[shift][cell] + (Tuning.LaneWeight * laneMisses[shift]);
            }

            (speeds[cell], skills[cell]) = Best(trial, LaneSpeed);
        }

        nearby.Spread(speeds, Speed);
        nearby.Spread(skills, Skill);
    }

    private void FindDepth()
    {
        nearby.Smooth(energy, nearEnergy);
        nearby.Smooth(exposure, nearExposure);
        for (int cell = 0; cell < energy.Length; cell++)
        {
            nearEnergy[cell] = Math.Sqrt(nearEnergy[cell] / (nearExposure[cell] + Negligible));
            energy[cell] *= kept;
            exposure[cell] *= kept;
        }

        nearby.Spread(nearEnergy, Depth);
    }

    private (double Speed, double Skill) Best(double[] miss, double otherwise)
    {
        int best = 0;
        for (int shift = 1; shift < miss.Length; shift++)
        {
            best = miss[shift] < miss[best] ? shift : best;
        }

        if (best == 0 || best == miss.Length - 1)
        {
            return (otherwise, 0);
        }

        // The vertex of the parabola through the best trial and its neighbours. Summed in this order, its curvature cannot round to zero.
        double slope = (miss[best + 1] - miss[best - 1]) / 2,
            curvature = miss[best + 1] - miss[best] + (miss[best - 1] - miss[best]);
        double speed = (best - (slope / curvature)) * speedOfShift,
            skill = (miss[0] - miss[best]) / (miss[0] + Negligible);
        return (otherwise + (Math.Min(skill / Tuning.SureSkill, 1) * (speed - otherwise)), skill);
    }
}
