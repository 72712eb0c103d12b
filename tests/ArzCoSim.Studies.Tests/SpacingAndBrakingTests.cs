using System.Xml.Linq;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

/// <summary>The spacing and the hard brakings, against SUMO's own record of every step.</summary>
public sealed class SpacingAndBrakingTests : OwnFilesFixture
{
    private const string Record = "<fcd-output v='fcd.xml'/><fcd-output.acceleration v='true'/><precision v='8'/>";

    [Fact]
    public void Spacing_InSparseTraffic_ReachesLeadersFarPastTheStretch()
    {
        const string Demand = """
            <vType id='mine' lcSpeedGain='0' lcKeepRight='0' minGap='3'/><vType id='other' length='12' lcSpeedGain='0' lcKeepRight='0'/>
            <route id='r' edges='in main wide'/>
            <flow id='o' type='other' route='r' end='120' period='31' departLane='random'/>
            <flow id='m' type='mine' route='r' begin='3' end='120' period='11' departLane='random'/>
            """;
        StoredRun run = Run(
            Scenario(Demand, $"<step-length v='0.25'/><end v='120'/>{Record}<fcd-output.max-leader-distance v='5000'/>")
                .With("vehicles.acc_types", "[mine]")
                .With("measure.from", "30 s")
        );
        double[] spacings =
        [
            .. from car in Elements("run/sumo/fcd.xml", "vehicle")
            let time = Time(car) + 0.25
            where time > 30 && time % 0.5 == 0 && IsOnMain(car) && (string)car.Attribute("type") == "mine"
            where (string)car.Attribute("leaderID") != ""
            select (double)car.Attribute("leaderGap"),
        ];
        Assert.True(spacings.Max() > 480, "a leader is further than the whole watched road");
        Assert.Equal(spacings.Average(), run[MetricSet.Spacing].Value, 0.01);
    }

    [Fact]
    public void Spacing_OfAPlatoonsFirstCar_IsToTheLeadVehicle()
    {
        Experiment platoon = Experiment
            .Load("platoon")
            .With("scenario.followers", "2")
            .With("vehicles.acc_share", "100%")
            .With("controller.law", "none")
            .With("duration", "20 s");
        StoredRun run = Run(
            WithArguments(
                platoon,
                "--fcd-output",
                "fcd.xml",
                "--fcd-output.max-leader-distance",
                "1000",
                "--precision",
                "8"
            )
        );
        Assert.Equal(
            Elements("run/sumo/fcd.xml", "vehicle")
                .Where(car => Math.Round(10 * Time(car)) % 5 == 4 && (string)car.Attribute("leaderID") != "")
                .Average(car => (double)car.Attribute("leaderGap")),
            run[MetricSet.Spacing].Value,
            1e-6
        );
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.25, 1)]
    [InlineData(0.1, 0.6)]
    public void HardBrakings_AmongCutIns_AreSumosUpToTwoStepsAPeriodAndNeverMore(double step, double leastShare)
    {
        const string Demand = """
            <vType id='acc' carFollowModel='ACC' tau='1.2' decel='3' lcAssertive='3' lcSpeedGain='3' speedDev='0.2'/>
            <route id='r' edges='in main wide'/>
            <flow id='f' type='acc' route='r' end='200' period='1.6' departLane='random' departSpeed='max'/>
            """;

        // The stretch is the whole route, so that no braking straddles one of its ends.
        StoredRun run = Run(
            Scenario(Demand, $"<step-length v='{step}'/><end v='200'/>{Record}")
                .With("scenario.stretch", "[in, main, wide]")
                .With("vehicles.acc_share", "0%")
                .With("measure.from", "0 s")
        );
        int starts = Elements("run/sumo/fcd.xml", "vehicle")
            .GroupBy(car => (string)car.Attribute("id"), car => (double)car.Attribute("acceleration") < -4.500001)
            .Sum(isHard => isHard.Zip(isHard.Prepend(false)).Count(pair => pair.First && !pair.Second));
        Assert.True(starts > 15, $"only {starts}");
        Assert.InRange(run[MetricSet.HardBrakings].Value, leastShare * starts, starts);
    }

    // SUMO labels a state with the time at which its step began.
    private static double Time(XElement car) => (double)car.Parent.Attribute("time");

    private static bool IsOnMain(XElement car) => (string)car.Attribute("lane") is "main_0" or "main_1";
}
