using ArzCoSim.Estimation;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>A loop that watches Newell's traffic on a ring: each car repeats the one ahead 1 s later and 7 m back.</summary>
/// <remarks>So its waves run upstream at exactly 7 m/s, which is not the speed that the observer starts from.</remarks>
internal sealed class WaveRoad(LinkSettings link, EstimatorSettings estimator = null, int cars = 80)
{
    public const double WaveSpeed = 7;

    private const double MeanSpeed = 6,
        Swing = 3, // m/s
        WaveTime = 40; // s

    private long timeMs;

    public ControlLoop Loop { get; } =
        new(
            Road.OneLane(cars * (WaveSpeed + MeanSpeed), isRing: true),
            new LoopSettings
            {
                Controller = new() { Law = Laws.Predictor.Law },
                Link = link,
                Estimator = estimator ?? new(),
            }
        );

    /// <summary>Changes what the simulator shows of a car at a time (s), or hides it.</summary>
    public Func<VehicleState, double, VehicleState?> Show { get; init; } = (car, _) => car;

    public LaneField Field => Loop.Estimator.Fields[0];

    /// <summary>Goes on to a time (s). Returns the RMS error of the estimated speed over the second half of the way.</summary>
    public double RunTo(double end)
    {
        var truth = new RoadEstimator(Loop.Road, new EstimatorSettings());
        long scoredFromMs = (timeMs + Clock.Milliseconds(end)) / 2;
        List<double> squares = [];
        for (; timeMs < Clock.Milliseconds(end); timeMs += 500)
        {
            double time = Clock.Seconds(timeMs);
            VehicleState[] all = [.. Enumerable.Range(0, cars).Select(car => CarAt(car, time))],
                shown = [.. all.Select(car => Show(car, time)).OfType<VehicleState>()];
            Loop.Sense(timeMs, shown);
            Loop.Act(timeMs);
            if (timeMs >= scoredFromMs)
            {
                truth.Estimate(all);
                squares.Add(
                    truth.Fields[0].Speed.Zip(Loop.PresentFields[0].Speed, (a, b) => (a - b) * (a - b)).Average()
                );
            }
        }

        return Math.Sqrt(squares.Average());
    }

    private VehicleState CarAt(int car, double time)
    {
        double phase = 2 * Math.PI * (time - car) / WaveTime;
        double driven =
            (MeanSpeed * (time - car)) + (Swing * WaveTime / (2 * Math.PI) * Math.Sin(phase)) - (WaveSpeed * car);
        double lap = Loop.Road.Length;
        return new VehicleState(
            $"v{car}",
            0,
            ((driven % lap) + lap) % lap,
            MeanSpeed + (Swing * Math.Cos(phase)),
            5,
            car % 7 == 0,
            1.5
        );
    }
}
