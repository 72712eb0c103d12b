namespace ArzCoSim.Sumo.Scenarios;

/// <summary>When an element of the demand sends off vehicles or persons, and how many on average.</summary>
/// <param name="First">The first departure, s.</param>
/// <param name="Last">The last, s.</param>
/// <param name="Count">How many depart, evenly between the two.</param>
internal readonly record struct Departures(double First, double Last, double Count)
{
    public double Between(double from, double until) =>
        Last > First ? Count * Math.Max(Math.Min(Last, until) - Math.Max(First, from), 0) / (Last - First)
        : First >= from && First <= until ? Count
        : 0;
}
