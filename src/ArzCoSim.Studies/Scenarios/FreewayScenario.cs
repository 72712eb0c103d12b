using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Scenarios;

/// <summary>One full lane whose slow exit swings, and so sends waves upstream.</summary>
internal sealed class FreewayScenario() : BuiltInScenario("freeway")
{
    private const double DrawnLength = 1000; // m
    private const double LatestStart = 400; // s
    private const double ExitSpeed = 5; // m/s
    private const double ExitSwing = 0.3; // of that speed
    private const double ExitPeriod = 70; // s

    public override IEnumerable<Key> CommonKeys => [Keys.Length, Keys.Inflow];

    public override Schedule Write(ScenarioRequest order)
    {
        var schedule = Schedule.Read(order.Experiment, null, latestStart: LatestStart);
        order.Folder.WriteStraightRoad(order.Length(), DrawnLength);

        using RouteFile routes = order.OpenRoutes();
        (string Id, double Length)[] edges = [("feed", 300), ("main", order.Length()), ("exit", 200)];
        for (int i = 0; i < edges.Length; i++)
        {
            routes.Route(edges[i].Id, edges[i..].Select(edge => edge.Id));
        }

        routes.Fill(edges, ExitSpeed);
        order.Feed(routes, schedule, ("feed", Keys.Inflow));
        order.Folder.WriteSpeedSign(
            "exit",
            Enumerable
                .Range(0, (int)Clock.Seconds(schedule.DurationMs) + 1)
                .Select(time =>
                    ((double)time, ExitSpeed * (1 + (ExitSwing * Math.Sin(2 * Math.PI * time / ExitPeriod))))
                )
        );
        return schedule;
    }
}
