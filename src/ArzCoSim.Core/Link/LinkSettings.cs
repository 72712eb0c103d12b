namespace ArzCoSim.Link;

/// <summary>A time (s) and a part of the road (m) in which no message gets through. An open bound is infinite.</summary>
internal readonly record struct Outage(double From, double Until, double Start, double End)
{
    public bool Covers(double time, double position) =>
        time >= From && time < Until && position >= Start && position <= End;
}

/// <summary>One direction of the link.</summary>
internal sealed record ChannelSettings
{
    public DelayModel Delay { get; init; } = new ConstantDelay(0);

    /// <summary>The long-run share of messages lost.</summary>
    public double Loss { get; init; }

    /// <summary>The mean length of a burst of losses, s; 0 makes losses independent.</summary>
    public double Burst { get; init; }

    public IReadOnlyList<Outage> Outages { get; init; } = [];

    /// <summary>Whether every message arrives, after one and the same delay.</summary>
    public bool IsPlainDelay => this is { Delay: ConstantDelay, Loss: 0, Outages.Count: 0 };
}

/// <summary>The <c>link</c> keys of an experiment, in SI units. The default is a perfect link.</summary>
internal sealed record LinkSettings
{
    public ChannelSettings Uplink { get; init; } = new();

    public ChannelSettings Downlink { get; init; } = new();

    /// <summary>The share of the uncontrolled vehicles that report. Controlled ones always do.</summary>
    public double ReportingShare { get; init; } = 1;

    public double PositionNoise { get; init; }

    public double SpeedNoise { get; init; }

    /// <summary>The standard deviation of a reported radar spacing, m.</summary>
    public double SpacingNoise { get; init; }

    public DetectorSettings Detectors { get; init; } = new();

    /// <summary>Whether the uplink is a client's own, which hands us what has arrived.</summary>
    public bool IsClients { get; init; }

    /// <summary>Whether every vehicle's true place is heard at every step, after one and the same delay.</summary>
    public bool IsComplete =>
        this is { ReportingShare: 1, Uplink.IsPlainDelay: true, PositionNoise: 0, IsClients: false };

    /// <summary>The controller forgets a vehicle after this long a silence.</summary>
    public long ReportTimeoutMs { get; init; } = 15_000;

    /// <summary>A vehicle returns to its own gap after this long a silence.</summary>
    public long CommandTimeoutMs { get; init; } = 3_000;

    public bool Broadcast { get; init; }

    /// <summary>A command takes effect no sooner than this after its issue; 0 means on arrival.</summary>
    public long LeadMs { get; init; }

    /// <summary>The mean delay of the whole loop, s.</summary>
    public double NominalDelay => Uplink.Delay.Mean + Math.Max(Downlink.Delay.Mean, Clock.Seconds(LeadMs));
}
