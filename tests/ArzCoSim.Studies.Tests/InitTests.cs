using ArzCoSim.Control;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Tests;

public sealed class InitTests : OwnFilesFixture
{
    private const string Train =
        "<vType id='train' vClass='rail'/><flow id='t' type='train' from='track' to='track' period='9'/>";
    private const string OnSide = "<flow id='s' from='side' to='side' period='5'/>";

    [Theory]
    [InlineData("<flow id='f' from='in' to='slow' period='2'/>", "in main")]
    [InlineData("<flow id='f' fromJunction='b' toJunction='d' period='2'/>", "main wide")]
    [InlineData("<flow id='f' fromTaz='west' toTaz='exit' period='2'/>", "in main")]
    [InlineData("<personFlow id='p' period='3'><personTrip from='in' to='slow' modes='car'/></personFlow>", "in main")]
    [InlineData(
        "<vType id='car'/><person id='p' depart='0'><walk from='side' to='side'/><personTrip to='side' vTypes='car'/></person>",
        "side"
    )]
    [InlineData("<personFlow id='p' period='1'><personTrip from='in' to='wide'/></personFlow>" + OnSide, "side")]
    [InlineData("<route id='idle' edges='in main wide'/>" + OnSide, "side")]
    [InlineData("<trip id='late' from='in' to='wide' depart='900'/>" + OnSide, "side")]
    [InlineData(
        "<vType id='bike' vClass='bicycle'/><flow id='b' type='bike' from='in' to='wide' period='1'/>" + Train + OnSide,
        "side"
    )]
    [InlineData(
        "<route id='x' edges='in main wide'/><route id='y' edges='side'/><routeDistribution id='d'><route refId='x' probability='0'/><route refId='y'/></routeDistribution><flow id='f' route='d' period='2'/>",
        "side"
    )]
    public void Draft_OfAnyKindOfDemand_PicksARoadThatCarsDriveOn(string demand, string expected) =>
        Assert.Equal(
            expected,
            string.Join(' ', Plan(Draft(demand, Minute)).Setup.Stretch.Edges.Select(edge => edge.Id))
        );

    [Fact]
    public void Draft_WithTrainsOnly_SaysThatThereIsNoStretch() =>
        Assert.Contains("puts no car on any road", Assert.Throws<InputException>(() => Draft(Train, Minute)).Message);

    [Theory]
    [InlineData("tau='1.2'", 1, 1, 1.2)]
    [InlineData("tau='0.9'", 1, 1, 1.1)]
    [InlineData("tau='1'", 2.5, 2.5, 2.6)]
    [InlineData("tau='3'", 1, 1, 3)]
    [InlineData("carFollowModel='CACC' tau='0.6'", 0.1, 0.5, 0.6)]
    [InlineData("carFollowModel='ACC' tau='1.5' actionStepLength='1.2'", 0.1, 1.2, 1.5)]
    [InlineData("carFollowModel='W99'", 1, 0.8, 1.5)]
    public void Draft_AtAnyStep_HasLimitsThatAreSafeAndHoldTheGap(
        string type,
        double step,
        double minGap,
        double timeGap
    )
    {
        Experiment draft = Draft(
            $"<vType id='car' {type}/><flow id='f' type='car' from='in' to='slow' period='2'/>",
            $"<step-length v='{step}'/><seed v='42'/>"
        );
        (SumoSetup setup, List<string> warnings) = Plan(draft);
        ControllerSettings controller = setup.Loop.Controller;
        Assert.Equal(
            (3, 42, minGap, timeGap),
            (draft.Get(Keys.Version), draft.Get(Keys.Seed), controller.MinGap, controller.TimeGap)
        );
        Assert.DoesNotContain(warnings, warning => warning.Contains("collide") || warning.Contains("no room"));
    }

    [Fact]
    public void Run_OnAStretchThatIsPartlyEmpty_SaysWhere() =>
        Assert.Contains(Run(Scenario(Cars).With("scenario.stretch", "[main, wide]")).Summary.Warnings, warning =>
            warning.Contains("% of the stretch, from edge 'wide'")
        );

    private Experiment Draft(string demand, string options)
    {
        const string Districts = "<taz id='west' edges='in'/><taz id='exit'><tazSink id='slow' weight='1'/></taz>";
        string sumocfg = Corridor.Write(Sandbox, demand, options, Districts);
        return Experiment.Load(Sandbox.Write("draft.yaml", ExperimentDraft.Write(sumocfg, Sandbox.Root)));
    }
}
