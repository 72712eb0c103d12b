using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

/// <summary>The times of a run follow a user's demand, however that is written.</summary>
public sealed class DemandPlanTests : OwnFilesFixture
{
    private const string Step = "<step-length v='0.5'/>";
    private const string Drive = "<personTrip from='in' to='wide' modes='car'/>";

    [Theory]
    [InlineData("<flow id='f' route='r' begin='0' end='300' period='3'/>")]
    [InlineData("<interval begin='0' end='300'><flow id='f' route='r' period='3'/></interval>")]
    [InlineData("<interval begin='0' end='0:05:00'><flow id='f' route='r' number='9'/></interval>")]
    [InlineData("<flow id='f' route='r' number='100' period='3'/>")]
    [InlineData("<flow id='f' route='r' number='100' vehsPerHour='1200'/>")]
    [InlineData($"<personFlow id='p' end='300' period='3'>{Drive}</personFlow>")]
    [InlineData($"<person id='p' depart='0'>{Drive}</person><person id='q' depart='300'>{Drive}</person>")]
    [InlineData(
        "<flow id='f' route='r' end='300' period='3'/><person id='p' depart='900'><walk edges='side'/></person>"
    )]
    public void Plan_OfFiveMinutesOfDemand_IsTheSameInEverySpelling(string demand) =>
        Assert.Equal(
            new Schedule(100_000, 200_000, 3_600_000, true),
            Plan(Scenario(Corridor.Route + demand, Step)).Setup.Schedule
        );

    [Theory]
    [InlineData("<flow id='f' route='r' begin='25200' end='25800' period='3'/>")]
    [InlineData("<interval begin='7:00:00' end='7:10:00'><flow id='f' route='r' period='3'/></interval>")]
    [InlineData("<vehicle id='a' route='r' depart='25200'/><vehicle id='b' route='r' depart='25800'/>")]
    public void Plan_OfAMorningPeak_CountsFromItsFirstCar(string demand)
    {
        (SumoSetup setup, List<string> warnings) = Plan(Scenario(Corridor.Route + demand, Step));
        Assert.Equal(new Schedule(25_400_000, 25_600_000, 28_800_000, true), setup.Schedule);
        Assert.Contains("--begin 25200", Assert.Single(warnings));

        (setup, warnings) = Plan(WithArguments(setup.Experiment, "--begin", "25200"));
        Assert.Equal(new Schedule(200_000, 400_000, 3_600_000, true), setup.Schedule);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Plan_ThatEndsBeforeTheFirstCar_SaysSo() =>
        Assert.Contains(
            "The first vehicle departs at 100 s, and the scenario begins at 0 s, so the run ends before it.",
            Assert.Single(Plan(Scenario($"{Corridor.Route}<vehicle id='a' route='r' depart='100'/>")).Warnings)
        );

    [Fact]
    public void Run_OfLatePersonTrips_ScoresAndEquipsTheirCars()
    {
        StoredRun run = Run(
            Scenario($"<personFlow id='p' begin='400' end='490' period='3'>{Drive}</personFlow>", Step)
                .With("vehicles.acc_share", "100%")
        );
        Assert.Equal(460, run.Summary.Control.MeasureFromS);
        Assert.True(run[MetricSet.SpeedMean] > 5);
        Assert.Equal(1, run[MetricSet.AccShare]);
    }

    [Theory]
    [InlineData("1", "15%", true)]
    [InlineData("1", "0%", false)]
    [InlineData("0.5", "15%", false)]
    public void Plan_WithADefaultActionStep_WarnsWhereItSlowsEquippedCars(
        string actionStep,
        string share,
        bool warns
    ) =>
        Assert.Equal(
            warns,
            Plan(
                Scenario(Cars, $"{Minute}<default.action-step-length v='{actionStep}'/>")
                    .With("vehicles.acc_share", share)
            )
                .Warnings.Exists(warning => warning.Contains("default.action-step-length"))
        );

    [Theory]
    [InlineData("false", -1)]
    [InlineData("true", 1)]
    public void Lanes_InEitherTrafficRule_CountFromTheKerb(string isLeftHand, int sideOfLaneZero)
    {
        Sandbox.Write("n.nod.xml", "<nodes><node id='a' x='0' y='0'/><node id='b' x='300' y='0'/></nodes>");
        Sandbox.Write("n.edg.xml", "<edges><edge id='e' from='a' to='b' numLanes='2'/></edges>");
        Child.Run(
            Sandbox.Root,
            $"netconvert -X never -n n.nod.xml -e n.edg.xml -o n.net.xml --lefthand {isLeftHand}".Split(' ')
        );
        Sandbox.Write("n.sumocfg", "<configuration><n v='n.net.xml'/><end v='9'/></configuration>");
        SumoSetup setup = Plan(
            Experiment.Load(Sandbox.Write("n.yaml", "scenario: {sumocfg: n.sumocfg, stretch: [e]}"))
        ).Setup;

        // The road runs along x, so the left is where y is greater.
        double SideOf(int roadLane)
        {
            string id = setup.Stretch.Lanes.Single(lane => lane.RoadLane == roadLane).Id;
            string shape = (string)
                Elements("n.net.xml", "lane").Single(lane => (string)lane.Attribute("id") == id).Attribute("shape");
            return double.Parse(shape.Split(',')[^1]);
        }

        Assert.Equal(sideOfLaneZero, Math.Sign(SideOf(0) - SideOf(1)));
    }
}
