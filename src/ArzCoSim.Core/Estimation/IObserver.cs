namespace ArzCoSim.Estimation;

/// <summary>One vehicle as its own report showed it.</summary>
/// <param name="StampMs">When it was there.</param>
/// <param name="Lane">Index into the road's lanes.</param>
/// <param name="Position">m.</param>
/// <param name="Speed">m/s.</param>
/// <param name="IsControlled">Whether it takes commands.</param>
internal readonly record struct ProbeReport(long StampMs, int Lane, double Position, double Speed, bool IsControlled);

/// <summary>What a loop detector measured in one interval.</summary>
/// <param name="FromMs">The interval's begin.</param>
/// <param name="UntilMs">Its end.</param>
/// <param name="Lane">Index into the road's lanes.</param>
/// <param name="Position">m.</param>
/// <param name="Count">The vehicles whose front crossed it.</param>
/// <param name="Speed">Their mean speed, m/s; without meaning if there were none.</param>
/// <param name="Occupancy">The share of the time for which a vehicle stood over it.</param>
internal readonly record struct DetectorReading(
    long FromMs,
    long UntilMs,
    int Lane,
    double Position,
    int Count,
    double Speed,
    double Occupancy
);

/// <summary>Makes the controller's fields from messages. It is given nothing that a roadside unit would not have.</summary>
internal interface IObserver
{
    /// <summary>How long ago the traffic was as the fields show it, s. The predictor adds this to its horizon.</summary>
    double Lag { get; }

    /// <summary>The share of all vehicles that are controlled, as far as the messages tell.</summary>
    double ControlledShare { get; }

    /// <summary>Takes each report that arrives, in any order.</summary>
    void Hear(in ProbeReport report) { }

    void Hear(in DetectorReading reading) { }

    /// <summary>Fills the fields, once a control period.</summary>
    /// <param name="timeMs">Now.</param>
    /// <param name="newest">The newest report of each vehicle that is believed to be on the road.</param>
    /// <param name="missing">The vehicles that have lately fallen silent without saying that they left.</param>
    void Update(long timeMs, ReadOnlySpan<ProbeReport> newest, int missing);
}
