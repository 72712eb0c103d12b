using ArzCoSim.Control;
using ArzCoSim.Metrics;
using ArzCoSim.Model;
using ArzCoSim.Roads;

namespace ArzCoSim.Identification;

/// <summary>A speed forecast at one place, what came, and what was there when it was made, m/s.</summary>
internal readonly record struct ForecastCase(
    int Lane,
    int Frame,
    int Node,
    double Forecast,
    double Outcome,
    double Unchanged
);

/// <summary>Sums a forecast's errors beside those of "nothing changes".</summary>
internal sealed class SkillSum
{
    private double squares,
        unchangedSquares;

    /// <summary>1 - MSE / MSE of "nothing changes". Null with no data.</summary>
    public double? Skill => unchangedSquares > 0 ? 1 - (squares / unchangedSquares) : null;

    public void Add(ForecastCase one)
    {
        squares += (one.Forecast - one.Outcome) * (one.Forecast - one.Outcome);
        unchangedSquares += (one.Unchanged - one.Outcome) * (one.Unchanged - one.Outcome);
    }
}

/// <summary>What a controller made of the scored part of a recording.</summary>
/// <param name="Model">The mean of its models there.</param>
/// <param name="Congested">The share of the known road and time that was congested.</param>
/// <param name="Cases">The number of forecasts in each lane.</param>
internal sealed record Playback(LinearModel Model, double Congested, long[] Cases);

/// <summary>Puts the controller's speed forecast to the test on a recording, where that is congested and has no hole.</summary>
/// <param name="recording">The traffic. The controller sees it from its start.</param>
/// <param name="firstScored">The first frame from which a forecast is made.</param>
/// <param name="forecastEvery">A forecast is made at every so many frames.</param>
internal sealed class RecordedTrial(Recording recording, int firstScored, int forecastEvery)
{
    private const double DistanceBetweenPlaces = 15; // m

    // m/s. Places that such a wave reaches from beyond the outlet are not scored, for any model.
    private const double FastWave = 8;

    /// <summary>Places that this speed (m/s) reaches from the inlet are not scored either.</summary>
    public double InletSpeed { get; init; }

    /// <summary>The speed (m/s) some time (s) after a frame; between two frames, their weighted mean. NaN if not known.</summary>
    private static double SpeedAfter(RecordedLane lane, double period, int frame, double time, int node)
    {
        double steps = Math.Round(time / period, 3);
        int before = frame + (int)steps,
            after = frame + (int)Math.Ceiling(steps);
        return after < lane.Frames.Length && lane.Frames[before] is { } first && lane.Frames[after] is { } second
            ? double.Lerp(first.Speed[node], second.Speed[node], steps % 1)
            : double.NaN;
    }

    /// <summary>Gives each case, with the index of its horizon (s), in the order of lane, time and place.</summary>
    public Playback Play(ControllerSettings controller, double[] horizons, Action<int, ForecastCase> take)
    {
        Moments congested = default;
        var constants = new Moments[4];
        long[] cases = new long[recording.Lanes.Count];
        foreach ((int index, RecordedLane lane) in recording.Lanes.Index())
        {
            var hindcast = new Hindcast(recording, lane, controller);
            int stride = Math.Max(1, (int)(DistanceBetweenPlaces / lane.Grid.Spacing));
            for (int frame = 0, scored = 0; frame < lane.Frames.Length; frame++)
            {
                if (!hindcast.Observe(frame) || frame < firstScored || scored++ % forecastEvery != 0)
                {
                    continue;
                }

                float[] now = lane.Frames[frame]!.Speed;
                int[] known =
                    [.. Enumerable.Range(0, now.Length).Where(node => node % stride == 0 && float.IsFinite(now[node]))],
                    places = Array.FindAll(known, hindcast.IsCongested);
                congested.Add((double)places.Length / known.Length, known.Length);
                LinearModel model = hindcast.Model;
                foreach (
                    (int i, double value) in (
                        (double[])[model.Density, model.Speed, model.WaveSpeed, model.Relaxation]
                    ).Index()
                )
                {
                    constants[i].Add(value, model.Speed > 0 ? places.Length : 0);
                }

                for (int i = 0; i < horizons.Length && places.Length > 0; i++)
                {
                    double[] forecast = hindcast.Forecast(horizons[i]);
                    (int first, int last) = Scored(lane.Grid, horizons[i]);
                    foreach (int node in places)
                    {
                        if (
                            node >= first
                            && node <= last
                            && SpeedAfter(lane, recording.Period, frame, horizons[i], node) is var outcome
                            && !double.IsNaN(outcome)
                        )
                        {
                            take(i, new ForecastCase(index, frame, node, forecast[node], outcome, now[node]));
                            cases[index]++;
                        }
                    }
                }
            }
        }

        double Mean(int i, bool needsDensity = false) =>
            (needsDensity && !recording.HasDensity ? null : constants[i].Mean) ?? double.NaN;
        return new Playback(
            new LinearModel(Mean(0, true), Mean(1), Mean(2), Mean(3, true), double.NaN),
            congested.Mean ?? 0,
            cases
        );
    }

    public (SkillSum[] Skills, Playback Playback) Score(ControllerSettings controller, params double[] horizons)
    {
        SkillSum[] sums = Array.ConvertAll(horizons, _ => new SkillSum());
        return (sums, Play(controller, horizons, (i, one) => sums[i].Add(one)));
    }

    private (int First, int Last) Scored(Grid grid, double horizon) =>
        grid.IsRing
            ? (0, grid.Count)
            : (
                (int)Math.Ceiling(Math.Min(InletSpeed * horizon, grid.Length / 4) / grid.Spacing),
                (int)((grid.Length - Math.Min(FastWave * horizon, grid.Length / 2)) / grid.Spacing)
            );
}
