namespace ArzCoSim.Studies.Experiments;

/// <summary>When control starts, when the score starts and when the run ends, counted from the scenario's begin.</summary>
/// <param name="StartMs">Control starts.</param>
/// <param name="MeasureFromMs">The score starts.</param>
/// <param name="DurationMs">The run ends, at the latest.</param>
/// <param name="EndsWhenEmpty">Whether it ends sooner, once the last vehicle has left.</param>
internal sealed record Schedule(long StartMs, long MeasureFromMs, long DurationMs, bool EndsWhenEmpty)
{
    /// <summary>A scenario that never says when it ends runs at most this long with traffic, s.</summary>
    public const double OpenEndedLimit = 3600;

    private const double SettlingTime = 300; // s

    /// <param name="experiment">The keys.</param>
    /// <param name="ownDuration">The scenario's own duration, s, if it has one.</param>
    /// <param name="demand">The times of its first and last departure, s.</param>
    /// <param name="latestStart">Control starts after a third of the run, but no later than this, s.</param>
    public static Schedule Read(
        Experiment experiment,
        double? ownDuration,
        (double First, double Last) demand = default,
        double latestStart = SettlingTime
    )
    {
        double? known = experiment.Get(Keys.Duration) ?? ownDuration;
        double Busy(double idle) => known ?? Math.Clamp(demand.Last, idle, idle + OpenEndedLimit);
        double Start(double idle) => Math.Floor(idle + Math.Min(latestStart, (Busy(idle) - idle) / 3));

        // Where control would start on an empty network, the plan counts from the first departure.
        double idle = demand.First > Start(0) && !(demand.First >= known) ? demand.First : 0;
        double duration = known ?? (idle + OpenEndedLimit),
            busy = Busy(idle);
        double start = experiment.Get(Keys.Start) ?? Start(idle);
        double from = experiment.Get(Keys.MeasureFrom)
            ?? (
                start < busy
                    ? Math.Floor(Math.Min(Math.Max(start, idle) + SettlingTime, (Math.Max(start, idle) + busy) / 2))
                    : 0
            );
        return duration <= 0
                ? throw experiment.Error(Keys.Duration, "the scenario ends before it begins. Set a duration")
            : from >= duration
                ? throw experiment.Error(
                    Keys.MeasureFrom,
                    $"the score would start at {from} s, but the run ends at {duration} s"
                )
            : new Schedule(
                Clock.Milliseconds(start),
                Clock.Milliseconds(from),
                Clock.Milliseconds(duration),
                known is null
            );
    }

    /// <summary>The experiment with these times written into it.</summary>
    public Experiment Fix(Experiment experiment)
    {
        experiment = experiment
            .With(Keys.Start, $"{Clock.Seconds(StartMs)} s")
            .With(Keys.MeasureFrom, $"{Clock.Seconds(MeasureFromMs)} s");
        return EndsWhenEmpty ? experiment : experiment.With(Keys.Duration, $"{Clock.Seconds(DurationMs)} s");
    }
}
