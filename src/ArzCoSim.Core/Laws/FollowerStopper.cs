using ArzCoSim.Control;

namespace ArzCoSim.Laws;

/// <summary>FollowerStopper as first published (Stern et al. 2018, arXiv 1705.01693).</summary>
/// <remarks>Three parabolas Δx_k = Δx_k⁰ + (Δv₋)² / (2 d_k) part the plane into stop, follow, blend and cruise.</remarks>
internal sealed class FollowerStopper(double? givenSpeed = null) : ISpeedLaw
{
    /// <summary>The target speed; by default the traffic's mean speed.</summary>
    public static readonly LawKey DesiredSpeed = new("desired_speed", null, "m/s", 0.1, 100);

    public static readonly LawKey Form = LawKey.Choice("stopper_form", "headway", "original");

    public static readonly Law Law = OnBoardSpeedLaw.Declare("follower-stopper", Create) with
    {
        Keys = [DesiredSpeed, Form],
    };

    public double Command(double distance, double speed, double leaderSpeed, double trafficSpeed) =>
        Zones.For(speed, leaderSpeed).SpeedAt(distance, leaderSpeed, givenSpeed ?? trafficSpeed);

    private static ISpeedLaw Create(ControllerSettings settings) =>
        settings.Choice(Form) == "headway"
            ? new WithHeadways(settings.Period, settings.Optional(DesiredSpeed))
            : new FollowerStopper(settings.Optional(DesiredSpeed));

    /// <summary>The later form, for motorway speeds. docs/model.md names the source of each addition.</summary>
    /// <param name="period">The control period, s.</param>
    /// <param name="givenSpeed">The target speed, m/s, in place of the traffic's.</param>
    internal sealed class WithHeadways(double period, double? givenSpeed = null) : ISpeedLaw
    {
        private const double CatchUp = 0.001; // 1/(m s), on the square of the distance past the last boundary
        private const double ResponseTime = 1; // s
        private const double Acceleration = 1.5, // m/s²
            Deceleration = 3;

        private static readonly Zones Headways = new(0.4, 1.2, 1.8); // s

        public int CarsAveraged => 50;

        public double Command(double distance, double speed, double leaderSpeed, double trafficSpeed)
        {
            Zones zones = Zones.For(speed, leaderSpeed).Plus(Headways, speed);
            double wanted =
                zones.SpeedAt(distance, leaderSpeed, givenSpeed ?? trafficSpeed)
                + (CatchUp * Math.Pow(Math.Max(distance - zones.Cruise, 0), 2));
            double acceleration = (wanted - speed) / Math.Max(ResponseTime, period);
            return speed + (period * Math.Clamp(acceleration, -Deceleration, Acceleration));
        }
    }

    /// <summary>Δx₁, Δx₂ and Δx₃.</summary>
    private readonly record struct Zones(double Stop, double Follow, double Cruise)
    {
        public static Zones For(double speed, double leaderSpeed)
        {
            double closing = Math.Min(leaderSpeed - speed, 0);
            return new Zones(Boundary(4.5, 1.5), Boundary(5.25, 1.0), Boundary(6.0, 0.5));

            double Boundary(double atRest, double deceleration) => atRest + (closing * closing / (2 * deceleration));
        }

        public Zones Plus(Zones headways, double speed) =>
            new(Stop + (headways.Stop * speed), Follow + (headways.Follow * speed), Cruise + (headways.Cruise * speed));

        public double SpeedAt(double distance, double leaderSpeed, double desiredSpeed)
        {
            double matched = Math.Clamp(leaderSpeed, 0, desiredSpeed);
            return distance <= Stop ? 0
                : distance <= Follow ? matched * (distance - Stop) / (Follow - Stop)
                : distance <= Cruise ? matched + ((desiredSpeed - matched) * (distance - Follow) / (Cruise - Follow))
                : desiredSpeed;
        }
    }
}
