using System.Xml.Linq;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

/// <summary>No vehicle goes missing in silence. The counts are held to SUMO's statistics and trip records.</summary>
public sealed class LostVehicleTests : OwnFilesFixture
{
    private const string Outputs = "<statistic-output v='stats.xml'/><tripinfo-output v='trips.xml'/>";

    private const string Blocked = $"""
        {Corridor.Route}<vehicle id='broken' route='r' depart='0' departEdge='2'><stop edge='slow' endPos='6' duration='500'/></vehicle>
        <flow id='f' route='r' begin='2' end='30' period='8' departSpeed='max'/>
        """;

    private const string Crash = $"""
        {Corridor.Route}<vType id='straight' sigma='0' lcSpeedGain='0' lcStrategic='0'/>
        <vehicle id='s' route='r' depart='0' departPos='25'><stop lane='in_0' endPos='30' duration='40'/></vehicle>
        <vehicle id='c' type='straight' route='r' depart='10' departPos='17' departSpeed='25' insertionChecks='none'/>
        """;

    [Theory]
    [InlineData("0", true)]
    [InlineData("3", true)]
    [InlineData("-1", false)]
    public void Discarded_OfADemandThatOverfillsTheEntry_AreThoseThatSumoLoadedAndLacks(string patience, bool discards)
    {
        // The last vehicle is loaded, and not yet due when the run ends.
        string demand =
            $"{Corridor.Route}<flow id='f' route='r' end='60' period='0.6' departSpeed='max'/>"
            + string.Concat(
                Enumerable.Range(1, 9).Select(i => $"<vehicle id='v{i}' route='r' depart='20' departSpeed='max'/>")
            )
            + "<vehicle id='late' route='r' depart='100'/>";
        StoredRun run = Run(
            Scenario(demand, $"<step-length v='0.1'/><end v='60'/><max-depart-delay v='{patience}'/>{Outputs}")
        );
        XElement cars = Elements("run/sumo/stats.xml", "vehicles").Single();
        int lacking =
            (int)cars.Attribute("loaded") - (int)cars.Attribute("inserted") - (int)cars.Attribute("waiting") - 1;
        Assert.Equal(discards, lacking > 20);
        Assert.Equal(lacking, run[MetricSet.Discarded]);
        Assert.Equal(
            discards,
            run.Summary.Warnings.Any(text => text.StartsWith($"SUMO discarded {lacking} vehicle(s)"))
        );
        Assert.DoesNotContain("Error", File.ReadAllText(Sandbox["run/sumo.log"]));
    }

    [Theory]
    [InlineData(Blocked, "<time-to-teleport v='10'/>", true, false)]
    [InlineData(Blocked, "<time-to-teleport v='10'/><time-to-teleport.remove v='true'/>", true, true)]
    [InlineData(Crash, "", true, false)]
    [InlineData(Crash, "<collision.action v='remove'/>", false, true)]
    public void TeleportsAndRemovals_OfAJamOrACrash_AreSumos(
        string demand,
        string options,
        bool teleports,
        bool removes
    )
    {
        StoredRun run = Run(Scenario(demand, $"<step-length v='0.5'/><end v='120'/>{options}{Outputs}"));
        int moved = (int)Elements("run/sumo/stats.xml", "teleports").Single().Attribute("total"),
            taken = Elements("run/sumo/trips.xml", "tripinfo")
                .Count(trip => (string)trip.Attribute("vaporized") is not (null or ""));
        Assert.Equal(teleports, moved > 0);
        Assert.True(taken > 0 || !removes);
        Assert.Equal((moved, taken), (run[MetricSet.Teleports], run[MetricSet.Removed]));
        Assert.Equal(taken > 0, run.Summary.Warnings.Any(text => text.StartsWith($"SUMO removed {taken} vehicle(s)")));
        Assert.DoesNotContain(run.Summary.Warnings, text => text.StartsWith("SUMO: ") && !text.Contains("aborts stop"));
    }

    [Theory]
    [InlineData("<calibrator id='c' edge='main' pos='9'><flow begin='0' end='99' vehsPerHour='300'/></calibrator>", "")]
    [InlineData("<vaporizer id='main' begin='20' end='40'/>", "")]
    [InlineData("<vaporizer id='main' begin='20' end='40'/>", "<tripinfo-output v='mine.xml.gz'/>")]
    public void Removals_ByDesign_AreTheVehiclesThatSumoEndedShortOfTheirLastEdge(string remover, string options)
    {
        StoredRun run = Run(
            Scenario(
                Cars,
                $"{Minute}{options}<vehroute-output v='routes.xml'/><vehroute-output.exit-times v='true'/>",
                remover
            )
        );
        int cutShort = Elements("run/sumo/routes.xml", "route")
            .Count(route => ((string)route.Attribute("exitTimes")).Split(' ') is not [_, _, not "-1"]);
        Assert.InRange(cutShort, 5, 30);
        Assert.Equal(cutShort, run[MetricSet.Removed]);
        Assert.Single(run.Summary.Warnings, text => text.StartsWith($"SUMO removed {cutShort} vehicle(s)"));
    }

    [Fact]
    public void Discarded_OfADemandThatIsScaledDown_AreExplained()
    {
        string demand = string.Concat(
            Enumerable.Range(0, 10).Select(i => $"<vehicle id='v{i}' route='r' depart='{5 * i}'/>")
        );
        StoredRun run = Run(
            Scenario(Corridor.Route + demand, $"{Minute}<scale v='0.5'/><max-depart-delay v='9'/><route-steps v='1'/>")
        );
        Assert.Equal(5, run[MetricSet.Discarded]);
        Assert.Contains(run.Summary.Warnings, text => text.Contains("that 'scale' leaves out"));
    }

    [Fact]
    public void Warning_OfUnsortedDemand_IsPassedOnOnce()
    {
        const string Demand = $"""
            {Corridor.Route}<flow id='later' route='r' begin='20' end='60' period='4'/>
            <flow id='a' route='r' begin='0' end='60' period='5'/><flow id='b' route='r' begin='1' end='60' period='5'/>
            """;
        Assert.Matches(
            @"sorted by departure time, ignoring 'a'.* \(2 such messages\)$",
            Assert.Single(Run(Scenario(Demand)).Summary.Warnings, text => text.StartsWith("SUMO: "))
        );
    }
}
