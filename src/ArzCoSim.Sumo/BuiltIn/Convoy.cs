using ArzCoSim.Roads;

namespace ArzCoSim.Sumo.BuiltIn;

/// <summary>Cars in a row on the edge 'main', behind one that replays a drive.</summary>
/// <remarks>
/// SUMO replays the drive with no client: a sign sets the lane's limit to a huge multiple of it, and the leader's speed
/// factor undoes that multiple. To all others the limit is above their top speed. The drive itself will not do as the
/// limit, since SUMO's ACC model reads it whatever its speed factor.
/// </remarks>
internal static class Convoy
{
    public const string Leader = "leader";

    /// <summary>The speed that the followers would like, m/s.</summary>
    public const double TopSpeed = 45;

    private const string Edge = "main";
    private const double LeaderFactor = 1e-5;
    private const double Slowest = TopSpeed * LeaderFactor; // m/s; the leader's speed at rest
    private const double Clearance = 50; // m of road behind the last car at the start, and ahead of the leader at the end
    private const double DrawnLength = 1000; // m
    private const double LeaderLength = 5; // m

    /// <summary>The vType attributes that every follower needs.</summary>
    public static VehicleMix WithTopSpeed(VehicleMix mix) =>
        mix with
        {
            Classes = [.. mix.Classes.Select(WithTopSpeed)],
        };

    /// <summary>Writes the road, the drive and the vehicles, which start at the leader's speed and at rest relative to it.</summary>
    /// <param name="folder">Where to write.</param>
    /// <param name="routes">Its open route file.</param>
    /// <param name="followers">From the front to the back.</param>
    /// <param name="drive">The leader's speed.</param>
    public static void Write(ScenarioFolder folder, RouteFile routes, IReadOnlyList<DrawnType> followers, Drive drive)
    {
        double speed = Math.Max(drive.Speeds[0], Slowest);
        Write(folder, routes, [.. followers.Select(type => (type, SteadyGap(type, speed), speed))], drive);
    }

    /// <summary>The same, where each follower has its own first distance to the bumper ahead (m) and speed (m/s).</summary>
    public static void Write(
        ScenarioFolder folder,
        RouteFile routes,
        IReadOnlyList<(DrawnType Type, double Gap, double Speed)> followers,
        Drive drive
    )
    {
        double front = Clearance + LeaderLength + followers.Sum(car => car.Type.Length + car.Gap);
        folder.WriteSingleEdge(100 * Math.Ceiling((front + drive.Distance + Clearance) / 100), DrawnLength);
        folder.WriteSpeedSign(
            Edge,
            drive.Speeds.Select((each, i) => (i * Drive.Step, Math.Max(each, Slowest) / LeaderFactor))
        );

        routes.Element(
            "vType",
            [
                ("id", Leader),
                ("length", SumoXml.Format(LeaderLength)),
                ("maxSpeed", "100"),
                ("desiredMaxSpeed", SumoXml.Format(100 / LeaderFactor)),
                ("speedDev", "0"),
                ("sigma", "0"),
                ("accel", "50"),
                ("decel", "50"),
                ("emergencyDecel", "50"),
                ("apparentDecel", "2"),
                ("color", "black"),
            ]
        );
        routes.Route(Edge, [Edge]);
        routes.Element(
            "vehicle",
            [
                ("id", Leader),
                ("type", Leader),
                ("route", Edge),
                ("depart", "0"),
                ("speedFactor", SumoXml.Format(LeaderFactor)),
                .. Start(front, "desired"),
            ]
        );
        double rear = front - LeaderLength;
        foreach ((DrawnType type, double gap, double speed) in followers)
        {
            front = rear - gap;
            rear = front - type.Length;
            routes.Vehicle(
                type.Id,
                Edge,
                0,
                Start(front, SumoXml.Format(Math.Min(speed, type.Class.Number("maxSpeed", TopSpeed))))
            );
        }
    }

    /// <summary>What SUMO's ACC model keeps beyond its standstill distance and time gap at a speed (m/s), m.</summary>
    public static double AccMargin(double speed) => Math.Clamp((75 / Math.Max(speed, 0.1)) - 5, 0, 2);

    private static VehicleClass WithTopSpeed(VehicleClass kind) =>
        kind with
        {
            Attributes = new Dictionary<string, string>(kind.Attributes)
            {
                ["maxSpeed"] = SumoXml.Format(Math.Min(kind.Number("maxSpeed", TopSpeed), TopSpeed)),
            },
        };

    private static (string, string)[] Start(double position, string speed) =>
        [("departPos", SumoXml.Format(position)), ("departSpeed", speed), ("insertionChecks", "none")];

    // The bumper-to-bumper distance at which a model neither gains nor falls back, m.
    private static double SteadyGap(DrawnType type, double speed)
    {
        double gap = type.Class.Standstill + (type.Gap * speed);
        return type.Class.Model switch
        {
            "IDM" => gap / Math.Sqrt(1 - Math.Pow(Math.Min(speed / TopSpeed, 0.9), 4)),
            "ACC" => gap + AccMargin(speed),
            _ => gap,
        };
    }
}
