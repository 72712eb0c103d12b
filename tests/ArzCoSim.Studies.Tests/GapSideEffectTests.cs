using System.Xml.Linq;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

/// <summary>Setting a car's gap, or equipping it, changes nothing else about it.</summary>
public sealed class GapSideEffectTests : OwnFilesFixture
{
    private const string Options = "<step-length v='0.1'/><fcd-output v='fcd.xml'/><device.fcd.period v='1'/>";

    [Theory]
    [InlineData("speedFactor='normc(1,0.1,0.8,1.2)'", "vehicles.acc_types", "[car]")]
    [InlineData("speedDev='0'", "vehicles.acc_types", "[car]")]
    [InlineData("speedFactor='normc(1,0.1,0.8,1.2)'", "vehicles.acc_share", "100%")]
    public void Car_WithASpeedFactorOfItsOwn_KeepsIt(string spread, string key, string value)
    {
        string demand =
            $"<vType id='car' sigma='0' {spread}/><vehicle id='v' type='car' depart='0' speedFactor='0.6'><route edges='in main wide'/></vehicle>";
        Run(Fixed(Scenario(demand, $"{Options}<end v='60'/>"), "1.1 s").With(key, value));
        XElement[] states = [.. Elements("run/sumo/fcd.xml", "vehicle")];
        Assert.Contains(states, car => ((string)car.Attribute("type")).Contains('@'));
        Assert.Equal(0.6 * 25, states.Max(car => (double)car.Attribute("speed")), 0.01);
    }

    [Fact]
    public void CaccCar_BehindAHuman_GetsItsSecondGapBackPastTheStretch()
    {
        const string Demand = """
            <vType id='human' sigma='0' speedDev='0' maxSpeed='12'/>
            <vType id='coop' carFollowModel='CACC' tau='0.6' speedDev='0' lcSpeedGain='0'/><route id='r' edges='in main wide'/>
            <vehicle id='ahead' type='human' route='r' depart='0' departLane='0' departPos='22' departSpeed='12'/><vehicle id='behind' type='coop' route='r' depart='0' departLane='0' departPos='0' departSpeed='12' insertionChecks='none'/>
            """;
        Experiment experiment = Scenario(Demand, $"{Options}<end v='120'/>").With("vehicles.acc_types", "[coop]");
        double Distance(string run, int time)
        {
            double[] places =
            [
                .. Elements($"{run}/sumo/fcd.xml", "vehicle")
                    .Where(car => (double)car.Parent.Attribute("time") == time)
                    .Select(car => (double)car.Attribute("x")),
            ];
            return places.Max() - places.Min();
        }

        Run(experiment, "none");
        StoredRun run = Run(Fixed(experiment, "0.7 s"), "fixed");
        Assert.InRange(Distance("fixed", 48), 0, Distance("none", 48) - 1);
        Assert.Equal(Distance("none", 115), Distance("fixed", 115), 0.2);
        Assert.Contains(run.Summary.Warnings, text => text.Contains("tauCACCToACC"));
    }

    private static Experiment Fixed(Experiment experiment, string gap) =>
        experiment
            .With("controller.law", "fixed")
            .With("controller.start", "0 s")
            .With("controller.min_gap", "0.5 s")
            .With("controller.time_gap", gap);
}
