using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>Measures the waves on a history without any model.</summary>
internal static class WaveMeasures
{
    private const double Lag = 6,
        FastestWave = 15,
        SpeedResolution = 0.1; // s, m/s, m/s
    private const double LeastCorrelation = 0.3;

    /// <summary>The upstream speed (m/s) at which the speed pattern best matches itself later; null if it has no such pattern.</summary>
    public static double? WaveSpeed(FieldHistory history)
    {
        int ahead = Math.Max(1, (int)Math.Round(Lag / history.Period));
        double time = ahead * history.Period,
            margin = history.Grid.IsRing ? 0 : FastestWave * time;
        var places = history
            .Controlled()
            .Where(at =>
                at.Frame % ahead == 0
                && at.Frame + ahead < history.Frames.Count
                && history.IsCongested(at.Frame, at.Node)
                && at.Node * history.Grid.Spacing >= margin
                && at.Node * history.Grid.Spacing <= history.Grid.Length - margin
            )
            .ToList();
        if (places.Count < 100)
        {
            return null;
        }

        double[] before = [.. places.Select(at => history.Frames[at.Frame].Speed[at.Node])];
        (double speed, double correlation) = Generate
            .LinearRange(-FastestWave, SpeedResolution, FastestWave)
            .Select(wave =>
                (
                    wave,
                    Match: Correlation.Pearson(
                        before,
                        places.Select(at =>
                            history.Grid.Interpolate(
                                history.Frames[at.Frame + ahead].Speed,
                                history.Grid.PositionOf(at.Node) - (wave * time)
                            )
                        )
                    )
                )
            )
            .MaxBy(trial => trial.Match);
        return correlation >= LeastCorrelation ? speed : null;
    }

    /// <summary>
    /// The rate (1/s) at which the spread of speed along the lane falls once commands act, until it is within twice its
    /// final level. Null if it never falls that far.
    /// </summary>
    public static double? DecayRate(FieldHistory history)
    {
        double[] spread =
        [
            .. history
                .Frames.Skip(history.Start + history.Lag)
                .Select(frame => frame.Speed.PopulationStandardDeviation()),
        ];
        double floor = spread.Skip(2 * spread.Length / 3).DefaultIfEmpty().Average();
        double[] falling = [.. spread.TakeWhile(value => value > 2 * floor).Select(value => Math.Log(value))];
        return falling.Length > 4
            ? -Fit.Line(Generate.LinearRange(0, falling.Length - 1), falling).B / history.Period
            : null;
    }
}
