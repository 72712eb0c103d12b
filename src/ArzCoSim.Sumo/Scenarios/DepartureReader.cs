namespace ArzCoSim.Sumo.Scenarios;

/// <summary>Follows the elements of a demand's file, and tells which of them send off vehicles and when.</summary>
/// <param name="begin">The simulation's begin, s.</param>
/// <param name="flowEnd">The end of a flow that has none, s; null is a day after its begin.</param>
internal sealed class DepartureReader(double begin, double? flowEnd)
{
    private const double LongestFlow = 86400; // s

    private (double? Begin, double? End, int Depth) interval;
    private Departures person;

    /// <summary>Takes every element in turn. Null for one that sends off no vehicle, or leaves the time to a passenger.</summary>
    public Departures? Visit(SumoXml xml)
    {
        interval = xml.Reader.Depth > interval.Depth ? interval : default;
        switch (xml.Name)
        {
            case "interval":
                interval = (SumoXml.ParseTime(xml["begin"]), SumoXml.ParseTime(xml["end"]), xml.Reader.Depth);
                return null;
            case "vehicle" or "trip":
                return xml["depart"] is "triggered" or "containerTriggered" or "split" ? null : OfOne(xml);
            case "flow":
                return OfFlow(xml);
            case "person" or "container":
                person = OfOne(xml);
                return null;
            case "personFlow" or "containerFlow":
                person = OfFlow(xml);
                return null;
            case "personTrip":
                return Demand.TypesOfPersonTrip(xml).Length > 0 ? person : null;
            case "ride" or "transport":
                return person;
            default:
                return null;
        }
    }

    // 1/s
    private static double? RateOf(SumoXml xml)
    {
        double? rate = xml["period"] is ['e', 'x', 'p', '(', .. var mean, ')']
            ? SumoXml.ParseNumber(mean)
            : (1 / SumoXml.ParseTime(xml["period"]))
                ?? SumoXml.ParseNumber(xml["probability"])
                ?? (SumoXml.ParseNumber(xml["vehsPerHour"] ?? xml["personsPerHour"] ?? xml["perHour"]) / 3600);
        return rate is >= 0 and < double.PositiveInfinity ? rate : null;
    }

    private Departures OfOne(SumoXml xml)
    {
        double time = SumoXml.ParseTime(xml["depart"]) ?? begin;
        return new Departures(time, time, 1);
    }

    private Departures OfFlow(SumoXml xml)
    {
        double first = SumoXml.ParseTime(xml["begin"]) ?? interval.Begin ?? begin;
        double? number = SumoXml.ParseNumber(xml["number"]),
            rate = RateOf(xml);
        double last = SumoXml.ParseTime(xml["end"])
            ?? (rate > 0 ? first + (number / rate) : null)
            ?? interval.End
            ?? flowEnd
            ?? (first + LongestFlow);
        return last > first
            ? new Departures(first, last, (rate * (last - first)) ?? number ?? 0)
            : new Departures(first, first, number ?? 0);
    }
}
