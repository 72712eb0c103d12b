namespace ArzCoSim.Control;

/// <summary>Raises the mean gap while the waves are deep, and gives it back as they fade. A full jam needs that room.</summary>
internal sealed class RecoveryGap(ControllerSettings settings)
{
    /// <summary>The time between decisions, s. The loan moves evenly from each to the next.</summary>
    public const double Interval = 10;

    private const double TolerableDepth = 1; // m/s
    private const double GapPerDepth = 3; // s for each m/s beyond that
    private const double FastestRise = 0.15,
        FastestFall = 0.03; // s in one interval

    private readonly List<double> decisions = [];

    /// <summary>The loan (s) at the end of each interval from the start of control.</summary>
    public IReadOnlyList<double> Decisions => decisions;

    /// <summary>The loan now, s.</summary>
    public double Gap { get; private set; }

    /// <summary>The loan (s) at a time since control started (s), given the decisions.</summary>
    public static double At(IReadOnlyList<double> decisions, double time)
    {
        int interval = (int)(time / Interval);
        double from = interval > 0 ? decisions[interval - 1] : 0;
        return from + ((decisions[interval] - from) * ((time / Interval) - interval));
    }

    public void Update(long timeMs, LaneController[] lanes)
    {
        if (settings.Recovery <= 0 || !settings.Law.GivesGaps)
        {
            return;
        }

        double time = Clock.Seconds(timeMs - settings.StartMs);
        while (decisions.Count <= (int)(time / Interval))
        {
            decisions.Add(Math.Min(Decide(lanes), settings.Recovery));
        }

        Gap = At(decisions, time);
    }

    private double Depth(LaneController[] lanes)
    {
        double squares = 0,
            weight = 0;
        foreach (LaneView lane in lanes.Select(lane => lane.View))
        {
            double[] engagement = settings.Law.SeesCars ? lane.Congestion : lane.Issued.Engagement;
            for (int i = 0; i < lane.Speed.Length; i++)
            {
                double vehicles = lane.Density[i] * engagement[i];
                squares += vehicles * Math.Pow(lane.Speed[i] - lane.Point.SpeedAt(lane.Field.Grid.PositionOf(i)), 2);
                weight += vehicles;
            }
        }

        return weight > 0 ? Math.Sqrt(squares / weight) : 0;
    }

    private double Decide(LaneController[] lanes)
    {
        if (settings.RecoverySchedule.Count > 0)
        {
            return settings.RecoverySchedule.ElementAtOrDefault(decisions.Count);
        }

        double last = decisions.LastOrDefault(),
            wanted = Math.Max(GapPerDepth * (Depth(lanes) - TolerableDepth), 0);
        return Math.Round(Math.Clamp(wanted, last - FastestFall, last + FastestRise), 3);
    }
}
