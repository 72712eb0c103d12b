using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Scenarios;

/// <summary>Two lanes and an on-ramp, whose drivers keep their lanes: the right lane stands beside a free one.</summary>
internal sealed class MergeScenario() : BuiltInScenario("merge")
{
    private const double DrawnLength = 1000; // m
    private const double ShortestLength = 300; // m
    private const double LatestStart = 400; // s

    public override IEnumerable<Key> CommonKeys => [Keys.Length, Keys.Inflow, Keys.RampInflow];

    public override Schedule Write(ScenarioRequest order)
    {
        var schedule = Schedule.Read(order.Experiment, null, latestStart: LatestStart);
        order.Folder.WriteStraightRoad(order.Length(ShortestLength), DrawnLength);

        using RouteFile routes = order.OpenRoutes();
        routes.Route("through", ["feed", "main", "merge", "exit"]);
        routes.Route("joining", ["ramp", "merge", "exit"]);
        order.Feed(routes, schedule, ("through", Keys.Inflow), ("joining", Keys.RampInflow));
        return schedule;
    }
}
