namespace ArzCoSim.Roads;

/// <summary>What a vehicle's type allows, whichever law drives it.</summary>
/// <param name="Acceleration">m/s².</param>
/// <param name="Deceleration">Its usual braking, m/s², short of the emergency brake.</param>
/// <param name="StandstillSpacing">m.</param>
internal sealed record VehicleLimits(double Acceleration, double Deceleration, double StandstillSpacing)
{
    /// <summary>SUMO's passenger car, for a plant that does not tell.</summary>
    public static VehicleLimits Default { get; } = new(2.6, 4.5, 2.5);
}
