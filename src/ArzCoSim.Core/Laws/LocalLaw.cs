using System.Runtime.CompilerServices;
using ArzCoSim.Control;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Laws;

/// <param name="Speed">k, 1/s.</param>
/// <param name="Cancellation">θ.</param>
/// <param name="Anticipation">κ, 1/s.</param>
internal readonly record struct LocalGains(double Speed, double Cancellation, double Anticipation);

/// <summary>u = (k v - θ y / τ + κ (v_behind - v_ahead)) / c6 about a local operating point, one horizon ahead.</summary>
/// <remarks>
/// The first two terms are the paper's. The third opens the gap before slow traffic arrives and spends it after, which
/// uses the little room between the gap limits better. v_behind and v_ahead are exponential means on either side.
/// </remarks>
internal sealed class LocalLaw(Grid grid, LocalPoint point, ControllerSettings settings, LocalGains gains) : IGapLaw
{
    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    private readonly LocalPlant ahead = new(grid, settings.Period);
    private readonly double taken = 1 - Math.Exp(-grid.Spacing / Tuning.AnticipationReach);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(LaneView lane, Span<double> gapChange)
    {
        LocalModel model = point.Linearise(ahead);
        ahead.March(model, settings.Law.Predicts ? lane.Horizon : 0, lane.InFlight);
        AddSideMean(model.First, model.End, 1, gapChange);
        AddSideMean(model.End - 1, model.First - 1, -1, gapChange);

        // The gains were found with the derived c6. Dividing by a much smaller fitted one only drives the gaps to their limits.
        double onV = point.AuthorityShortfall * gains.Speed,
            onY = point.AuthorityShortfall * gains.Cancellation / model.Relaxation,
            onSides = point.AuthorityShortfall * gains.Anticipation;
        double[] v = ahead.V,
            y = ahead.Y,
            authority = model.Authority;
        for (int i = model.First; i < model.End; i++)
        {
            gapChange[i] = ((onV * v[i]) - (onY * y[i]) + (onSides * gapChange[i])) / authority[i];
        }

        point.ActivationWeight.Scale(lane.Engagement);
    }

    // Walking downstream gives v_behind, and walking upstream gives -v_ahead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSideMean(int from, int until, int direction, Span<double> sum)
    {
        double[] v = ahead.V;
        double mean = 0,
            kept = 1 - taken;
        if (grid.IsRing)
        {
            // One lap, and the geometric series of all the laps before it.
            for (int i = from; i != until; i += direction)
            {
                mean = (kept * mean) + (taken * v[i]);
            }

            mean /= 1 - Math.Exp(-grid.Length / Tuning.AnticipationReach);
        }

        for (int i = from; i != until; i += direction)
        {
            mean = (kept * mean) + (taken * v[i]);
            sum[i] += direction * mean;
        }
    }
}
