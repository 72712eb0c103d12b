using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Sumo.Tests;

public class StretchTests
{
    private static readonly SumoNetwork Ramp = Scenario
        .Load(Sandbox.Game("ramp.sumocfg"), new InputFiles(), [])
        .Network;

    [Fact]
    public void Build_PastAnOffRampAndAnOnRamp_FollowsTheConnectionsAndNotTheIndices()
    {
        Stretch stretch = Build(false, "gneE2", "gneE11");
        int LaneOf(string id) => stretch.Lanes.Single(lane => lane.Id == id).RoadLane;
        Assert.Equal(["gneE2", "offramp", "gneE3", "gneE7", "gneE8", "gneE11"], stretch.Edges.Select(edge => edge.Id));
        Assert.Single(
            ((string[])["gneE2_1", ":gneJ15_0_1", "offramp_1", "gneE3_0", ":gneJ4_1_0", "gneE7_1", "gneE8_0"])
                .Select(LaneOf)
                .Distinct()
        );
        Assert.Equal(4, ((string[])["gneE2_0", "gneE7_0", "gneE2_1", "gneE2_2"]).Select(LaneOf).Distinct().Count());
        Assert.True(LaneOf("gneE7_0") < LaneOf("gneE7_1"), "lanes are numbered from the right");
        Assert.DoesNotContain(stretch.Lanes, lane => lane.Id == ":gneJ3_0_0");

        // The junction lanes take up road too.
        Assert.All(stretch.Edges.Zip(stretch.Edges.Skip(1)), pair =>
            Assert.InRange(pair.Second.Start - pair.First.End, 0.01, 20)
        );
    }

    [Fact]
    public void Build_InTheMiddleOfARoad_WatchesAMarginOnBothSides()
    {
        Stretch stretch = Build(true, "gneE3");
        Assert.Equal(213.84, stretch.Road.Length, 1e-9);
        Assert.All(stretch.Road.Lanes, lane =>
            Assert.Equal((-80, Math.Round(213.84 + 80, 6)), (lane.Start, Math.Round(lane.End, 6)))
        );
        Assert.Null(stretch.Place(stretch.Lanes.First(lane => lane.Id == "gneE2_1"), 10));
    }

    [Theory]
    [InlineData(false, "gneE2 gneE111", "edge 'gneE111' is not in ramp.net.xml. Did you mean 'gneE11'?")]
    [InlineData(false, "gneE11 gneE2", "swap 'from' and 'to'")]
    [InlineData(
        true,
        "gneE2 gneE3",
        "edge 'gneE2' does not connect to 'gneE3' in ramp.net.xml. It leads to 'offramp'."
    )]
    public void Build_WithWrongEdges_NamesThePlaceAndTheCause(bool isList, string edges, string expected)
    {
        string message = Assert.Throws<InputException>(() => Build(isList, edges.Split(' '))).Message;
        Assert.StartsWith("my.yaml:4:", message);
        Assert.Contains(expected, message);
    }

    private static Stretch Build(bool isList, params string[] edges) =>
        StretchBuilder.Build(
            Ramp,
            new StretchChoice([.. edges.Select(edge => new Named(edge, "my.yaml:4"))], isList),
            margin: 80
        );
}
