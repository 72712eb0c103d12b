using ArzCoSim.Roads;

namespace ArzCoSim.Estimation;

/// <summary>Takes the newest reports for a picture of all traffic, each moved at its own speed to their mean time stamp.</summary>
/// <param name="road">The stretch.</param>
/// <param name="estimator">Where the fields go.</param>
/// <param name="reportingShare">The share of the uncontrolled vehicles that are meant to report.</param>
internal sealed class SnapshotObserver(Road road, RoadEstimator estimator, double reportingShare) : IObserver
{
    private double all,
        controlled;

    public double Lag { get; private set; }

    public double ControlledShare => all > 0 ? controlled / all : 0;

    public void Update(long timeMs, ReadOnlySpan<ProbeReport> newest, int missing)
    {
        long summedAgeMs = 0;
        foreach (ref readonly ProbeReport report in newest)
        {
            summedAgeMs += timeMs - report.StampMs;
        }

        Lag = newest.IsEmpty ? 0 : summedAgeMs / (1000.0 * newest.Length);
        estimator.Clear();
        Add(timeMs, Lag, newest, 1);
        estimator.Finish();
    }

    /// <summary>Adds the vehicles as they were a lag (s) ago, at some part of their full weight.</summary>
    public void Add(long timeMs, double lag, ReadOnlySpan<ProbeReport> newest, double part)
    {
        all = controlled = 0;
        foreach (ref readonly ProbeReport report in newest)
        {
            double moved = report.Speed * (Clock.Seconds(timeMs - report.StampMs) - lag);
            double weight = report.IsControlled ? 1 : 1 / reportingShare;
            if (moved == 0 || IsWatched(report.Lane, report.Position + moved))
            {
                estimator.Add(report.Lane, report.Position + moved, report.Speed, part * weight);
                all += weight;
                controlled += report.IsControlled ? 1 : 0;
            }
        }
    }

    private bool IsWatched(int lane, double position) =>
        road.IsRing || (position >= road.Lanes[lane].Start && position <= road.Lanes[lane].End);
}
