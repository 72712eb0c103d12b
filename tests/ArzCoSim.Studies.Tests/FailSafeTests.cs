using System.Xml.Linq;
using ArzCoSim.Actuation;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

/// <summary>A law that only ever asks for full throttle, as SUMO's own record of every step shows it.</summary>
public sealed class FailSafeTests : OwnFilesFixture
{
    private const string Record =
        "<step-length v='0.1'/><end v='100'/><fcd-output v='fcd.xml'/><fcd-output.acceleration v='true'/>";
    private const string Car = "<vType id='mine' sigma='0' speedDev='0' accel='1.5' decel='3' emergencyDecel='7'/>";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FullThrottle_BehindAnEmergencyStop_IsOverruledAndCounted(bool isOnBoard)
    {
        Experiment platoon = Experiment
            .Load("platoon")
            .With("scenario.leader", Sandbox.Write("stop.csv", "time_s,speed_mps\n0,18\n30,18\n33,0\n45,0\n"))
            .With("scenario.followers", "6")
            .With("link.delay", "4 s")
            .With(
                "vehicles.mix",
                "[{name: acc, share: 100%, model: ACC, connected: true, gap: 2 s, sumo: {accel: 1.5, decel: 3, emergencyDecel: 7}}]"
            )
            .Under(ConstantLaw.Of(CommandKind.Acceleration, 50, isOnBoard));
        StoredRun run = Run(WithArguments(platoon, "--fcd-output", "fcd.xml", "--fcd-output.acceleration"));
        Assert.Equal(0, run[MetricSet.Collisions]);
        Assert.Equal(1.5, Accelerations("acc").Max(), 0.01);
        Assert.InRange(Accelerations("acc").Min(), -7, -3);

        // The ACC alone would keep 36 m at this speed.
        Assert.InRange(run[MetricSet.Spacing].Value, 2.5, 25);
        Assert.InRange(run[MetricSet.Interventions].Value, 6, 100);
        Assert.InRange(run[MetricSet.InterventionShare].Value, 0.5, 1);
    }

    [Fact]
    public void FullThrottle_OnAnEmptyRoad_KeepsTheSpeedLimitAndIsNeverOverruled()
    {
        StoredRun run = Drive(Scenario($"{Car}<trip id='v' type='mine' depart='0' from='in' to='wide'/>", Record));
        Assert.Equal(25, Elements("run/sumo/fcd.xml", "vehicle").Max(car => (double)car.Attribute("speed")), 0.01);
        Assert.Equal(0, run[MetricSet.Interventions]);
    }

    [Fact]
    public void FullThrottle_TowardItsExit_LeavesTheCarToItsOwnModelInTime()
    {
        Drive(Scenario($"{Car}<trip id='v' type='mine' depart='0' from='in' to='slow'/>", Record));

        // SUMO enters a slower lane up to one step of braking too fast.
        Assert.InRange(On("slow_0").Max(car => (double)car.Attribute("speed")), 5, 6.3);
        Assert.InRange(Accelerations("mine").Min(), -3, -1);
    }

    [Fact]
    public void Law_AtAForkThatACarPasses_KeepsDrivingIt()
    {
        const string Demand = $"{Car}<trip id='v' type='mine' depart='0' departSpeed='10' from='main' to='wide'/>";
        Drive(Scenario(Demand, Record).With("scenario.stretch", "[main, wide]").With("duration", "60 s"), 0);

        // Its own model speeds it up only until the first command.
        Assert.InRange(On("wide_0").Max(car => (double)car.Attribute("speed")), 10, 11);
    }

    [Fact]
    public void FullThrottle_TowardARedLight_StopsWithItsUsualBrakingAndThenGoesOn()
    {
        const string Signal = """
            <tlLogic id='c' programID='mine' type='static'><phase duration='60' state='rrr'/><phase duration='60' state='GGG'/></tlLogic>
            """;
        Experiment experiment = Scenario(
            $"{Car}<trip id='v' type='mine' depart='0' from='in' to='wide'/>",
            Record,
            Signal
        );
        Child.Run(Sandbox["s"], "netconvert -X never -s n.net.xml --tls.set c -o n.net.xml".Split(' '));
        Drive(experiment);
        Assert.InRange((double)On("wide_0").First().Parent.Attribute("time"), 60, 70);
        Assert.InRange(Accelerations("mine").Min(), -3, -1);
    }

    private StoredRun Drive(Experiment scenario, double acceleration = 50) =>
        Run(
            scenario
                .With("vehicles.acc_types", "[mine]")
                .With("controller.start", "0 s")
                .With("measure.from", "0 s")
                .Under(ConstantLaw.Of(CommandKind.Acceleration, acceleration, isOnBoard: true))
        );

    private IEnumerable<XElement> On(string lane) =>
        Elements("run/sumo/fcd.xml", "vehicle").Where(car => (string)car.Attribute("lane") == lane);

    private IEnumerable<double> Accelerations(string type) =>
        from car in Elements("run/sumo/fcd.xml", "vehicle")
        where ((string)car.Attribute("type")).StartsWith(type, StringComparison.Ordinal)
        select (double)car.Attribute("acceleration");
}
