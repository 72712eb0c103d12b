namespace ArzCoSim.Link;

/// <summary>What became of a message.</summary>
internal enum Fate
{
    InFlight,
    Applied,
    Lost,
    Outage,

    /// <summary>A newer one got there first.</summary>
    Stale,

    /// <summary>Its vehicle was not on the stretch when it was due.</summary>
    OffStretch,
}

/// <summary>One vehicle's connection in one direction: its delays and losses, seeded and in simulation time.</summary>
internal sealed class Channel
{
    private const double LongestDelay = 1e6; // s; keeps a heavy tail from overflowing the clock

    private readonly ChannelSettings settings;
    private readonly ulong key;
    private readonly SeededRandom messageDraws = new(0),
        burstDraws = new(0);
    private readonly double phase;
    private bool inBurst;
    private double stateEnds;
    private long epoch = -1;

    public Channel(ChannelSettings settings, ulong key)
    {
        this.settings = settings;
        this.key = key;
        phase = SeededRandom.Uniform(key);
    }

    /// <summary>Sends a message from a position. Times must not fall from one call to the next.</summary>
    public Fate Send(long timeMs, double position, out long arrivalMs)
    {
        double time = Clock.Seconds(timeMs);
        arrivalMs = timeMs;
        for (int i = 0; i < settings.Outages.Count; i++)
        {
            if (settings.Outages[i].Covers(time, position))
            {
                return Fate.Outage;
            }
        }

        (double lossDraw, double delay) = Draw(timeMs);
        if (settings is { Burst: > 0, Loss: > 0 and < 1 } ? IsInBurst(time) : lossDraw < settings.Loss)
        {
            return Fate.Lost;
        }

        if (double.IsNaN(delay))
        {
            return Fate.Lost;
        }

        arrivalMs += Clock.Milliseconds(Math.Min(delay, LongestDelay));
        return Fate.InFlight;
    }

    /// <summary>The delay that a message sent at a time would have, s, or NaN. Asking changes nothing.</summary>
    public double DelayAt(long timeMs) => Draw(timeMs).Delay;

    private (double Loss, double Delay) Draw(long timeMs)
    {
        messageDraws.Restart(SeededRandom.Key(key, timeMs));
        return (messageDraws.NextDouble(), settings.Delay.Draw(Clock.Seconds(timeMs), phase, messageDraws));
    }

    // Gilbert-Elliott in continuous time, so that a burst's length does not depend on the message rate.
    // The chain starts afresh at fixed times, not at the first message, so that every law meets the same bursts.
    private bool IsInBurst(double time)
    {
        const double BurstsPerEpoch = 1000;
        if ((long)(time / (BurstsPerEpoch * settings.Burst)) is var now && now != epoch)
        {
            burstDraws.Restart(SeededRandom.Key(key, -1 - (epoch = now)));
            inBurst = burstDraws.NextDouble() < settings.Loss;
            stateEnds = (epoch * BurstsPerEpoch * settings.Burst) + DrawSojourn();
        }

        while (stateEnds <= time)
        {
            inBurst = !inBurst;
            stateEnds += DrawSojourn();
        }

        return inBurst;
    }

    private double DrawSojourn() =>
        -Math.Log(1 - burstDraws.NextDouble()) * settings.Burst * (inBurst ? 1 : (1 - settings.Loss) / settings.Loss);
}
