namespace ArzCoSim.Sumo.Scenarios;

/// <summary>A vType as its XML has it. TraCI does not tell the car-following model, so this is the only source.</summary>
internal sealed class VehicleType(string id, string place)
{
    public const string DefaultId = "DEFAULT_VEHTYPE";

    private const double LongestCar = 7; // m

    public string Id { get; } = id;

    public string Place { get; } = place;

    /// <summary>Its own, and those of a nested car-following element.</summary>
    public Dictionary<string, string> Attributes { get; } = [];

    public List<(string Key, string Value)> Parameters { get; } = [];

    public required string Model { get; set; }

    /// <summary>tau, s.</summary>
    public double Gap { get; set; } = 1;

    public double Length { get; set; } = 5;

    /// <summary>The time between its decisions, s; 0 is every step.</summary>
    public double ActionStep { get; set; }

    /// <summary>Its weight in a distribution that gives none.</summary>
    public double Probability { get; private set; } = 1;

    /// <summary>The factor on the number of its vehicles.</summary>
    public double Scale { get; private set; } = 1;

    public string DefaultClass { get; init; } = "passenger";

    public string Class => Attributes.GetValueOrDefault("vClass", DefaultClass);

    // Some scenarios leave their trucks in the default class, so the length counts too.
    public bool IsPassengerCar => Class is "passenger" or "private" or "evehicle" or "hov" && Length <= LongestCar;

    /// <summary>These models accept setTau and do nothing with it.</summary>
    public bool IgnoresGap => Model is "W99" or "Wiedemann" or "BKerner" or "Rail" or "CC";

    /// <summary>The gap that a CACC car keeps behind one without CACC, s, where that is not its tau.</summary>
    public double? SecondGap =>
        Model == "CACC"
        && (SumoXml.ParseNumber(Attributes.GetValueOrDefault("tauCACCToACC")) ?? 1) is var gap
        && gap != Gap
            ? gap
            : null;

    /// <summary>Takes the attributes of the element that the reader is on.</summary>
    public void Take(SumoXml xml)
    {
        Gap = xml.Number("tau", Gap);
        Length = xml.Number("length", Length);
        ActionStep = xml.Number("actionStepLength", ActionStep);
        Probability = xml.Number("probability", Probability);
        Scale = xml.Number("scale", Scale);
        while (xml.Reader.MoveToNextAttribute())
        {
            Attributes[xml.Reader.Name] = xml.Reader.Value;
        }

        xml.Reader.MoveToElement();
    }
}
