using System.Text;
using ArzCoSim.Roads;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Traci;

namespace ArzCoSim.Sumo.Plant;

/// <summary>What need be asked of a vehicle only once for each type that it has.</summary>
internal sealed class KnownVehicle(string id)
{
    public string Id { get; } = id;

    public byte[] Utf8 { get; } = Encoding.UTF8.GetBytes(id);

    public bool IsDescribed { get; set; }

    /// <summary>Its vType, without SUMO's suffix; null until we have asked.</summary>
    public string? Type { get; set; }

    public int TypeChanges { get; private set; }

    /// <summary>Whether we have set its gap since its type was last looked at.</summary>
    public bool WasJustGivenGap { get; set; }

    /// <summary>Whether SUMO has given it a copy of its vType, as it does at the first change to its gap.</summary>
    public bool HasTypeCopy { get; set; }

    /// <summary>Whether it is handed its own gap by setting its vType again, since that has a second gap which tau overwrites.</summary>
    public bool NeedsTypeBack { get; set; }

    public double SpeedFactor { get; set; }

    /// <summary>When <see cref="Speed"/> was read.</summary>
    public long? ReadMs { get; set; }

    public Reading Reading { get; set; }

    /// <summary>Whether its reading was asked for along with the step.</summary>
    public bool IsAskedEarly { get; set; }

    public bool BrakesHard { get; set; }

    public bool HasSetSpeed { get; set; }

    /// <summary>As last read or set; null unless the law may give accelerations.</summary>
    public int? SpeedMode { get; set; }

    public bool HasOurSpeedMode { get; set; }

    /// <summary>As last read, m/s.</summary>
    public double Speed { get; set; }

    public VehicleLimits Limits { get; set; } = VehicleLimits.Default;

    /// <summary>On a two-way road: the lane on which it was last checked, and whether it drove the stretch's way there.</summary>
    public (PlacedLane? Lane, bool IsAlong) Direction { get; set; } = (null, true);

    /// <summary>The places at which its route leaves the stretch's way, m; null until we have asked.</summary>
    public double[]? Exits { get; set; }

    public double Length { get; set; }

    public FuelClass FuelClass { get; set; }

    public double OwnGap { get; set; }

    public bool IsConnected { get; set; }

    /// <summary>The gap that it should have, s.</summary>
    public double WantedGap { get; set; }

    /// <summary>A rising bound on its gap while it settles in after being equipped, s.</summary>
    public double GapCap { get; set; } = double.PositiveInfinity;

    public double Gap => Math.Min(WantedGap, GapCap);

    public void WriteGap(TraciWriter request)
    {
        request.SetVehicle(TraciVariable.Tau, Utf8, Gap);
        if (!HasTypeCopy)
        {
            KeepSpeedFactor(request);
        }

        WasJustGivenGap = HasTypeCopy = true;
    }

    public void WriteType(TraciWriter request, string type)
    {
        request.SetVehicle(TraciVariable.Type, Utf8, Encoding.UTF8.GetBytes(type));
        KeepSpeedFactor(request);
        HasTypeCopy = false;
    }

    /// <summary>Forgets what held for its old type.</summary>
    public void TakeType(string type)
    {
        (Type, IsDescribed, GapCap) = (type, false, double.PositiveInfinity);
        TypeChanges++;
    }

    // At any change of type, a newer SUMO fits the factor into the type's distribution.
    private void KeepSpeedFactor(TraciWriter request) =>
        request.SetVehicle(TraciVariable.SpeedFactor, Utf8, SpeedFactor);
}

/// <summary>The vehicles that we have seen and that are still in the network. Finding one allocates nothing.</summary>
internal sealed class VehicleDirectory
{
    private readonly Dictionary<string, KnownVehicle> vehicles = [];
    private char[] text = new char[256];

    public IEnumerable<KnownVehicle> All => vehicles.Values;

    public KnownVehicle? Find(string id) => vehicles.GetValueOrDefault(id);

    public KnownVehicle FindOrAdd(ReadOnlySpan<byte> utf8)
    {
        ReadOnlySpan<char> id = Decode(utf8);
        if (!vehicles.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out KnownVehicle? vehicle))
        {
            vehicle = new KnownVehicle(id.ToString());
            vehicles[vehicle.Id] = vehicle;
        }

        return vehicle;
    }

    public void Remove(ReadOnlySpan<byte> utf8) =>
        vehicles.GetAlternateLookup<ReadOnlySpan<char>>().Remove(Decode(utf8));

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> utf8)
    {
        if (text.Length < utf8.Length)
        {
            text = new char[utf8.Length];
        }

        return text.AsSpan(0, Encoding.UTF8.GetChars(utf8, text));
    }
}
