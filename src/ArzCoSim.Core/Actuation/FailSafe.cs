using ArzCoSim.Roads;

namespace ArzCoSim.Actuation;

/// <summary>The one safety rule under every law: a car must be able to stop behind its leader with its usual braking.</summary>
/// <remarks>
/// The leader is taken to brake as hard as this car likes to, or as hard as it is seen to. In an emergency the car's own
/// model drives, since only that has the emergency brake. Under a gap it drives anyway, so there is nothing to overrule.
/// </remarks>
internal static class FailSafe
{
    private const double WidestMargin = 2.6; // m; just over SUMO's default minGap, below which it counts a collision
    private const double Crawl = 0.5; // m/s

    public static bool IsEmergency(in VehicleState car, in Radar radar) =>
        car.Speed > Crawl && StoppingDistance(car) > Room(car, radar) + Margin(car) / 2;

    /// <summary>The highest speed (m/s) that it may reach evenly in some time (s), and still stop.</summary>
    /// <remarks>(v + v') T / 2 + v'² / 2b = room.</remarks>
    public static double SafeSpeed(in VehicleState car, in Radar radar, double time)
    {
        double braking = car.Limits.Deceleration,
            half = braking * time / 2;
        double left = Math.Max(Room(car, radar) - (car.Speed * time / 2), 0);
        return Math.Sqrt((half * half) + (2 * braking * left)) - half;
    }

    /// <summary>False where it may soon have to stop for something else than a leader that it sees, so that the rule is blind.</summary>
    public static bool SeesFarEnough(in VehicleState car, in Radar radar, double time) =>
        Math.Min(car.ClearRoad, radar.Spacing < radar.Reach ? double.PositiveInfinity : radar.Reach)
        > StoppingDistance(car) + (2 * car.Speed * time) + (2 * WidestMargin);

    private static double StoppingDistance(in VehicleState car) =>
        car.Speed * car.Speed / (2 * car.Limits.Deceleration);

    private static double Margin(in VehicleState car) => Math.Min(car.Limits.StandstillSpacing + 0.1, WidestMargin);

    private static double Room(in VehicleState car, in Radar radar) =>
        radar.Spacing
        - Margin(car)
        + (radar.LeaderSpeed * radar.LeaderSpeed / (2 * Math.Max(car.Limits.Deceleration, radar.LeaderBraking)));
}
