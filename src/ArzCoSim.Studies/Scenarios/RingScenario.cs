using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Scenarios;

/// <summary>One full lane, closed into a ring.</summary>
internal sealed class RingScenario() : BuiltInScenario("ring")
{
    private const double DrawnLength = 1000; // m
    private const double SpeedLimit = 30; // m/s
    private const double FirstSpeed = 5.5; // m/s

    public override IEnumerable<Key> CommonKeys => [Keys.Length];

    public override Schedule Write(ScenarioRequest order)
    {
        var schedule = Schedule.Read(order.Experiment, null);
        double length = order.Length();
        order.Folder.WriteScaledRoad(length, DrawnLength);

        using RouteFile routes = order.OpenRoutes();
        int laps = (int)(2 * SpeedLimit * Clock.Seconds(schedule.DurationMs) / length) + 2;
        routes.FillRing(["e0", "e1", "e2", "e3"], length, laps, FirstSpeed);
        return schedule;
    }
}
