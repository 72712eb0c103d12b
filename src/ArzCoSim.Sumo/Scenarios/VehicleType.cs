namespace ArzCoSim.Sumo.Scenarios;

/// <summary>A vType as its XML has it. TraCI does not tell the car-following model, so this is the only source.</summary>
internal sealed class VehicleType(string id, string place)
{
    public const string DefaultId = "DEFAULT_VEHTYPE";

    private const double LongestCar = 7; // m

    public string Id { get; } = id;

    public string Place { get; } = place;

    public Dictionary<string, string> Attributes { get; } = [];

    public List<(string Key, string Value)> Parameters { get; } = [];

    public required string Model { get; set; }

    /// <summary>tau, s.</summary>
    public double Gap { get; set; } = 1;

    public double Length { get; init; } = 5;

    public double ActionStep { get; init; }

    // Some scenarios leave their trucks in the default class, so the length counts too.
    public bool IsPassengerCar =>
        Attributes.GetValueOrDefault("vClass", "passenger") is "passenger" or "private" or "evehicle" or "hov"
        && Length <= LongestCar;

    /// <summary>These models accept setTau and do nothing with it.</summary>
    public bool IgnoresGap => Model is "W99" or "Wiedemann";
}
