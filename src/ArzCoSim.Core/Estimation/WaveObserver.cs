using ArzCoSim.Roads;

namespace ArzCoSim.Estimation;

/// <summary>Builds the fields from whatever arrives: few reports, late ones, and detector readings.</summary>
/// <remarks>
/// Each lane's filter knows the speed alone, and adds the density at which traffic follows at that speed. As the reports
/// near completeness, their own picture takes its place. The fields stand at the reports' usual lag, since the predictor
/// carries them on from there with the commands in flight, which a filter's noise would only blur.
/// </remarks>
internal sealed class WaveObserver : IObserver
{
    /// <summary>m/s, until the controller has measured one.</summary>
    public const double UsualWaveSpeed = 5;

    private const double LagTime = 10; // s
    private const double OccupiedByQueue = 0.5;
    private const double StaleBelow = 0.4,
        FreshAbove = 0.8;

    private readonly RoadEstimator estimator;
    private readonly SnapshotObserver snapshot;
    private readonly Coverage coverage;
    private readonly WaveFilter[] filters;
    private readonly bool usesVehicles;
    private readonly double period,
        lagKept;
    private readonly List<ProbeReport> reports = [];
    private readonly List<DetectorReading> readings = [];
    private RunningMean lag;
    private double? fieldTime;

    public WaveObserver(
        Road road,
        RoadEstimator estimator,
        ReportingEquipment equipment,
        bool usesVehicles,
        double period
    )
    {
        (this.estimator, this.usesVehicles, this.period) = (estimator, usesVehicles, period);
        lagKept = Math.Exp(-period / LagTime);
        snapshot = new SnapshotObserver(road, estimator, equipment.Share);
        coverage = new Coverage(usesVehicles ? equipment : default, period);
        filters = [.. road.Lanes.Select(lane => new WaveFilter(estimator.Grid, lane))];
    }

    public double Lag => lag.Value;

    public double ControlledShare { get; private set; }

    /// <summary>The speed (m/s) at which a field's waves are taken to run upstream.</summary>
    public static double WaveSpeedOf(LaneField field) => field.WaveSpeed > 0 ? field.WaveSpeed : UsualWaveSpeed;

    public void Hear(in ProbeReport report)
    {
        if (usesVehicles)
        {
            reports.Add(report);
        }
    }

    public void Hear(in DetectorReading reading) => readings.Add(reading);

    public void Update(long timeMs, ReadOnlySpan<ProbeReport> newest, int missing)
    {
        FollowLag(timeMs);
        Filter(Clock.Seconds(timeMs) - Lag);
        coverage.Update(timeMs, Lag, newest, missing);
        double trust = coverage.Trust,
            inferred = 0,
            controlled = 0;
        estimator.Clear();
        if (trust > 0)
        {
            snapshot.Add(timeMs, Lag, newest, trust);
        }

        for (int lane = 0; lane < filters.Length; lane++)
        {
            inferred += filters[lane].AddTo(estimator, lane, 1 - trust);
        }

        estimator.Finish();
        foreach (ref readonly ProbeReport report in newest)
        {
            controlled += report.IsControlled ? 1 : 0;
        }

        ControlledShare =
            (trust * snapshot.ControlledShare) + ((1 - trust) * controlled / Math.Max(inferred, controlled + 1e-9));
        Qualify(trust);
    }

    // The quick messages decide the lag: a straggler must not hold back what the others have told.
    private void FollowLag(long timeMs)
    {
        lag.Add(0, 0, lagKept);
        foreach (ProbeReport report in reports)
        {
            Add(report.StampMs);
        }

        foreach (DetectorReading reading in readings)
        {
            Add(reading.UntilMs);
        }

        void Add(long stampMs)
        {
            double age = Clock.Seconds(timeMs - stampMs);
            lag.Add(age, 1 / ((1 + age) * (1 + age)), 1);
        }
    }

    private void Filter(double time)
    {
        // A lag that jumps would turn the fields' time back, which a filter cannot do.
        double passed = Math.Max(time - (fieldTime ?? time), 0);
        fieldTime = time;
        for (int lane = 0; lane < filters.Length; lane++)
        {
            filters[lane].Advance(passed, WaveSpeedOf(estimator.Fields[estimator.FieldOf(lane)]));
        }

        foreach (ProbeReport report in reports)
        {
            filters[report.Lane].Measure(report.Position, report.Speed, time - Clock.Seconds(report.StampMs), 0);
        }

        foreach (DetectorReading reading in readings)
        {
            Measure(reading, time);
        }

        reports.Clear();
        readings.Clear();
    }

    // A reading stands for a report from the detector's place in each period of its interval, blurred by its length.
    private void Measure(in DetectorReading reading, double time)
    {
        if (reading.Count == 0 && reading.Occupancy < OccupiedByQueue)
        {
            return;
        }

        double length = Clock.Seconds(reading.UntilMs - reading.FromMs),
            age = time - Clock.Seconds(reading.UntilMs);
        for (double back = Math.Min(period, length) / 2; back < Math.Min(length, WaveFilter.Memory); back += period)
        {
            filters[reading.Lane]
                .Measure(reading.Position, reading.Count > 0 ? reading.Speed : 0, age + back, length / 4);
        }
    }

    private void Qualify(double trust)
    {
        foreach (LaneField field in estimator.Fields)
        {
            field.DensityTrust = trust;
            Array.Fill(field.Freshness, trust);
        }

        for (int lane = 0; lane < filters.Length; lane++)
        {
            LaneField field = estimator.Fields[estimator.FieldOf(lane)];
            for (int i = 0; i < field.Grid.Count; i++)
            {
                double fresh = Bounds.Ramp(filters[lane].FreshnessAt(field.Grid.PositionOf(i)), StaleBelow, FreshAbove);
                field.Freshness[i] = Math.Max(field.Freshness[i], trust + ((1 - trust) * fresh));
            }
        }
    }
}
