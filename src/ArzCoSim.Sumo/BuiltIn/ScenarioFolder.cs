using System.Collections.Concurrent;
using System.Globalization;
using System.Xml.Linq;
using ArzCoSim.Sumo.Processes;

namespace ArzCoSim.Sumo.BuiltIn;

/// <summary>Makes an ordinary SUMO scenario in a folder, from the files of one folder of sumo-scenarios/.</summary>
internal sealed class ScenarioFolder(string path, string name, SumoInstallation sumo)
{
    private const int NetsKept = 100;

    // A sweep asks for the same net hundreds of times.
    private static readonly ConcurrentDictionary<(string Name, double Length, string Program), byte[]> Nets = [];

    public string Sumocfg => FileOf("sumocfg");

    /// <summary>Writes a road that is scaled whole, from the length (m) at which it is drawn.</summary>
    public void WriteScaledRoad(double length, double drawn) =>
        WriteRoad(length, drawn, (_, value) => value * length / drawn);

    /// <summary>Writes a straight road. Its edge 'main' starts at x = 0 and takes up the change; all past it moves along.</summary>
    public void WriteStraightRoad(double length, double drawn) =>
        WriteRoad(length, drawn, (attribute, value) =>
            (attribute.Name == "x" && value > 0)
            || (attribute.Name == "length" && attribute.Parent!.Attribute("id")!.Value == "main")
                ? value + length - drawn
                : value
        );

    /// <summary>Writes a straight road of one edge, whose shipped net needs only its length changed.</summary>
    public void WriteSingleEdge(double length, double drawn)
    {
        static string InNet(double metres) => metres.ToString("0.00", CultureInfo.InvariantCulture);
        WriteStraightRoad(drawn, drawn);
        string net = FileOf("net.xml");
        File.WriteAllText(net, File.ReadAllText(net).Replace(InNet(drawn), InNet(length), StringComparison.Ordinal));
    }

    public RouteFile OpenRoutes(VehicleMix mix, int seed) => new(FileOf("rou.xml"), mix, seed);

    /// <summary>Writes a speed limit that changes with time on an edge of one lane, in s and m/s.</summary>
    public void WriteSpeedSign(string edge, IEnumerable<(double Time, double Speed)> steps) =>
        new XElement(
            "additional",
            new XElement(
                "variableSpeedSign",
                new XAttribute("id", edge),
                new XAttribute("lanes", $"{edge}_0"),
                steps.Select(step => new XElement(
                    "step",
                    new XAttribute("time", SumoXml.Format(step.Time)),
                    new XAttribute("speed", SumoXml.Format(step.Speed))
                ))
            )
        ).Save(FileOf("add.xml"));

    private static string Resize(XAttribute attribute, Func<XAttribute, double, double> resize)
    {
        string Number(string text) =>
            SumoXml.Format(resize(attribute, double.Parse(text, CultureInfo.InvariantCulture)));
        string Point(string text) => string.Join(',', text.Split(',').Select(Number));
        return string.Join(' ', attribute.Value.Split(' ').Select(Point));
    }

    private string FileOf(string extension) => Path.Combine(path, $"{name}.{extension}");

    private void WriteRoad(double length, double drawn, Func<XAttribute, double, double> resize)
    {
        Directory.CreateDirectory(path);
        string net = Path.GetFileName(FileOf("net.xml"));
        foreach (string file in ShippedFiles.In(name).Where(file => file != net && Path.GetExtension(file) != ".yaml"))
        {
            var document = XDocument.Parse(ShippedFiles.Read($"{name}/{file}")!);
            foreach (XAttribute attribute in document.Descendants().Attributes())
            {
                if (attribute.Name.LocalName is "x" or "y" or "length" or "shape")
                {
                    attribute.Value = Resize(attribute, resize);
                }
            }

            document.Save(Path.Combine(path, file));
        }

        if (length == drawn && ShippedFiles.Read($"{name}/{net}") is { } shipped)
        {
            File.WriteAllText(FileOf("net.xml"), shipped);
            return;
        }

        if (Nets.Count > NetsKept)
        {
            Nets.Clear();
        }

        File.WriteAllBytes(FileOf("net.xml"), Nets.GetOrAdd((name, length, sumo.Find("netconvert")), _ => BuildNet()));
    }

    private byte[] BuildNet()
    {
        // netconvert would split the folder's own path at a comma.
        var info = sumo.StartInfo("netconvert", ["-c", $"{name}.netccfg", "--xml-validation", "never"]);
        info.WorkingDirectory = path;
        ShortProcess.Run(info);
        return File.ReadAllBytes(FileOf("net.xml"));
    }
}
