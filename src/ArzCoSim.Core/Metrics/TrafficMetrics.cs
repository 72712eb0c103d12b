using ArzCoSim.Control;
using ArzCoSim.Loop;
using ArzCoSim.Roads;

namespace ArzCoSim.Metrics;

/// <summary>Scores the true vehicles on the stretch, once a control period after <paramref name="fromMs"/>.</summary>
internal sealed class TrafficMetrics(Road road, double period, long fromMs) : ILoopObserver
{
    private const double StoppedBelow = 0.1,
        MovingAbove = 1; // m/s; the distance between them ignores creeping
    private const double CriticalTimeToCollision = 3; // s

    private readonly Leaders leaders = new(road);
    private readonly VehicleWaves waves = new(road, period);
    private FuelUse fuel;
    private Moments speed,
        gap,
        setGap,
        spacing,
        squaredAcceleration,
        congestion,
        connected;
    private PaperIndices indices;
    private double shortestTimeToCollision = double.PositiveInfinity;
    private long steps,
        stops,
        criticalSamples;

    public void OnStep(long timeMs, ReadOnlySpan<VehicleState> vehicles, ControlLoop loop)
    {
        bool scored = timeMs > fromMs;
        if (scored)
        {
            steps++;
            leaders.Update(vehicles);
            waves.Add(vehicles);
            foreach (LaneController lane in loop.Controller.Lanes)
            {
                Grid grid = lane.Profile.Grid;
                double nodes = road.HoldsPlatoon ? Span(vehicles) / grid.Spacing : grid.Count;
                congestion.Add(Math.Min(lane.CongestedNodes / nodes, 1), nodes);
            }
        }

        for (int i = 0; i < vehicles.Length; i++)
        {
            TrackedVehicle vehicle = loop.Fleet.Present[i];
            Motion before = vehicle.Motion;
            Track(ref vehicle.Motion, vehicles[i].Speed);
            if (scored && vehicle.IsOnStretch)
            {
                Score(vehicle, before, leaders.Ahead(vehicles, i));
            }
        }
    }

    public void AddTo(MetricSet metrics)
    {
        metrics.SetSpeeds(speed, steps, road.Length);
        metrics[MetricSet.TimeGapMean] = gap.Mean;
        metrics[MetricSet.Spacing] = spacing.Mean;
        indices.AddTo(metrics);
        metrics.SetAcceleration(squaredAcceleration);
        metrics[MetricSet.Stops] = stops;
        metrics[MetricSet.ShortestTtc] = double.IsFinite(shortestTimeToCollision) ? shortestTimeToCollision : null;
        metrics[MetricSet.ShortTtcShare] = speed.Weight > 0 ? criticalSamples / speed.Weight : null;
        metrics[MetricSet.Congested] = congestion.Mean;
        metrics[MetricSet.Waves] = waves.Rms;
        metrics[MetricSet.ModelFuel] = fuel.GramsPerKm;
        metrics[MetricSet.SetGapMean] = setGap.Mean;
        metrics[MetricSet.AccShare] = connected.Mean;
    }

    // From the first vehicle's front to the last one's rear, m.
    private static double Span(ReadOnlySpan<VehicleState> vehicles)
    {
        (double rear, double front) = (double.MaxValue, 0);
        foreach (ref readonly VehicleState vehicle in vehicles)
        {
            (rear, front) = (Math.Min(rear, vehicle.Position - vehicle.Length), Math.Max(front, vehicle.Position));
        }

        return Math.Max(front - rear, 0);
    }

    private static double SpacingOf(in VehicleState vehicle, double toWatchedLeader) =>
        double.IsFinite(toWatchedLeader) ? toWatchedLeader : vehicle.UnlistedLeader?.Spacing ?? vehicle.FarSpacing;

    private void Track(ref Motion motion, double now)
    {
        motion.Acceleration = motion.Samples > 0 ? (now - motion.Speed) / period : 0;
        motion.IsMoving = now > MovingAbove || (motion.IsMoving && now >= StoppedBelow);
        motion.Speed = now;
        motion.Samples++;
    }

    private void Score(TrackedVehicle vehicle, in Motion before, (double Distance, double LeaderSpeed) ahead)
    {
        ref readonly Motion now = ref vehicle.Motion;
        speed.Add(now.Speed);
        connected.Add(vehicle.State.IsConnected ? 1 : 0);
        gap.Add(vehicle.State.GapInUse(vehicle.Gap), vehicle.IsControlled ? 1 : 0);
        setGap.Add(vehicle.Gap, vehicle.IsControlled ? 1 : 0);
        if (
            vehicle.IsControlled
            && SpacingOf(vehicle.State, ahead.Distance) is var distance and < double.PositiveInfinity
        )
        {
            spacing.Add(distance);
        }

        squaredAcceleration.Add(now.Acceleration * now.Acceleration, before.Samples > 0 ? 1 : 0);
        indices.Add(
            period,
            now.Speed,
            now.Acceleration,
            before.Samples > 1 ? (now.Acceleration - before.Acceleration) / period : 0
        );
        if (before.Samples > 0)
        {
            // The acceleration is that of the last period, so the speed that goes with it is the one at its middle.
            fuel.Add(vehicle.State.FuelClass, period, (before.Speed + now.Speed) / 2, now.Acceleration);
        }

        stops += before.IsMoving && !now.IsMoving ? 1 : 0;
        if (now.Speed > ahead.LeaderSpeed)
        {
            double timeToCollision = Math.Max(ahead.Distance, 0) / (now.Speed - ahead.LeaderSpeed);
            shortestTimeToCollision = Math.Min(shortestTimeToCollision, timeToCollision);
            criticalSamples += timeToCollision < CriticalTimeToCollision ? 1 : 0;
        }
    }
}
