namespace ArzCoSim.Estimation;

/// <summary>What an operator knows of the vehicles' equipment.</summary>
/// <param name="Share">The share of the uncontrolled vehicles that are meant to report.</param>
/// <param name="PositionNoise">The standard deviation of a reported position, m.</param>
internal readonly record struct ReportingEquipment(double Share, double PositionNoise);

/// <summary>Judges whether the reports are complete enough for their count to be a density.</summary>
/// <remarks>
/// A kernel holds a handful of vehicles, so one in ten missing is more noise than a wave's density error is signal.
/// </remarks>
internal sealed class Coverage(ReportingEquipment equipment, double period)
{
    private const double UselessBelow = 0.8;
    private const double Straggling = 3, // s from the fields' time, at which a report no longer places its vehicle
        RecoveryTime = 10; // s
    private const double HalvingNoise = 5; // m

    // Slow vehicles follow closely, so a wide space between two of them holds vehicles that do not report.
    private const double SlowBelow = 10,
        FreeAbove = 15; // m/s
    private const double ThinQueue = 0.45,
        FullQueue = 0.7; // of the density that the speed implies

    private readonly double kept = Math.Exp(-period / RecoveryTime);
    private readonly List<(int Lane, double Position, double Speed)> placed = [];
    private RunningMean queueFill;

    /// <summary>0 to 1. It falls at once, and recovers slowly.</summary>
    public double Trust { get; private set; }

    public void Update(long timeMs, double lag, ReadOnlySpan<ProbeReport> newest, int missing)
    {
        if (equipment.Share <= UselessBelow)
        {
            return;
        }

        double heard = 0;
        placed.Clear();
        foreach (ref readonly ProbeReport report in newest)
        {
            double behind = Clock.Seconds(timeMs - report.StampMs) - lag;
            heard += Bounds.Ramp(Math.Abs(behind), 2 * Straggling, Straggling / 2);
            placed.Add((report.Lane, report.Position + (report.Speed * behind), report.Speed));
        }

        double share = equipment.Share * heard / Math.Max(newest.Length + missing, 1),
            noise = equipment.PositionNoise / HalvingNoise;
        double deserved =
            Bounds.Ramp(share, UselessBelow, 1)
            * Bounds.Ramp(QueueFill(), ThinQueue, FullQueue)
            / (1 + (noise * noise));
        Trust = Math.Min(deserved, deserved + (kept * (Trust - deserved)));
    }

    // This notices vehicles that never reported at all, which no time-out can.
    private double QueueFill()
    {
        placed.Sort();
        double pairs = 0,
            filled = 0;
        for (int i = 1; i < placed.Count; i++)
        {
            (int lane, double position, double speed) = placed[i - 1];
            double slowness = lane == placed[i].Lane ? Bounds.Ramp(speed, FreeAbove, SlowBelow) : 0;
            pairs += slowness;
            filled += slowness * Math.Min(Following.Spacing(speed) / (placed[i].Position - position), 1);
        }

        queueFill.Add(filled / pairs, pairs, kept);
        return queueFill.Weight > 1 ? queueFill.Value : 1;
    }
}
