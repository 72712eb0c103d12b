using System.Xml.Linq;
using ArzCoSim.Sumo.Processes;

namespace ArzCoSim.Sumo.Tests;

public sealed class ShippedNetTests
{
    [Theory]
    [InlineData("ring")]
    [InlineData("platoon")]
    public void Net_AsShipped_IsWhatNetconvertMakes(string name)
    {
        using var sandbox = new Sandbox();
        string road = Path.Combine(Sandbox.Repository, "sumo-scenarios", name, name);
        new SumoInstallation(null).Run("netconvert", "-c", $"{road}.netccfg", "-X", "never", "-o", sandbox["net.xml"]);
        Assert.Equal(Elements(sandbox["net.xml"]), Elements($"{road}.net.xml"));

        static IEnumerable<string> Elements(string path) =>
            XElement
                .Load(path)
                .Elements()
                .Select(element => $"{element}".Replace("-0.00", "0.00", StringComparison.Ordinal));
    }
}
