using System.Collections.Concurrent;
using System.Globalization;
using System.Xml.Linq;
using ArzCoSim.Sumo.Processes;

namespace ArzCoSim.Sumo.BuiltIn;

internal enum BuiltInRoad
{
    Ring,
    Freeway,
    Merge,
}

/// <summary>Makes an ordinary SUMO scenario from the files in sumo-scenarios/, for a length, a mix and a seed.</summary>
/// <param name="Road">Which one.</param>
/// <param name="Length">Of the stretch, m.</param>
/// <param name="Inflow">At the upstream end, veh/s.</param>
/// <param name="RampInflow">At the on-ramp, veh/s.</param>
/// <param name="Mix">The vehicles.</param>
internal sealed record BuiltInScenario(
    BuiltInRoad Road,
    double Length,
    double Inflow,
    double RampInflow,
    VehicleMix Mix
)
{
    private const double DrawnLength = 1000; // m; the stretch in the shipped files
    private const double SpeedLimit = 30; // m/s
    private const double ExitSpeed = 5,
        ExitSwing = 0.3,
        ExitPeriod = 70; // m/s, share, s
    private const int NetsKept = 100;

    // A sweep asks for the same net hundreds of times.
    private static readonly ConcurrentDictionary<(BuiltInRoad Road, double Length, string Program), byte[]> Nets = [];

    public string Name => Road.ToString().ToLowerInvariant();

    public IEnumerable<string> ConnectedTypes =>
        Mix.Classes.Where(kind => kind.IsConnected).SelectMany(RouteFile.TypeIds);

    /// <summary>Returns the sumocfg's path.</summary>
    public string Write(string folder, int seed, double duration, SumoInstallation sumo)
    {
        Directory.CreateDirectory(folder);
        foreach (string file in ShippedFiles.In(Name).Where(file => !file.EndsWith(".yaml", StringComparison.Ordinal)))
        {
            var document = XDocument.Parse(ShippedFiles.Read($"{Name}/{file}")!);
            Resize(document);
            document.Save(Path.Combine(folder, file));
        }

        WriteNet(folder, sumo);
        using var routes = new RouteFile(Path.Combine(folder, $"{Name}.rou.xml"), Mix, seed);
        switch (Road)
        {
            case BuiltInRoad.Ring:
                WriteRing(routes, duration);
                break;
            case BuiltInRoad.Freeway:
                WriteFreeway(routes, duration);
                WriteExitLimit(Path.Combine(folder, "freeway.add.xml"), duration);
                break;
            case BuiltInRoad.Merge:
                routes.Route("through", ["feed", "main", "merge", "exit"]);
                routes.Route("joining", ["ramp", "merge", "exit"]);
                routes.Feed(duration, ("through", Inflow), ("joining", RampInflow));
                break;
        }

        return Path.Combine(folder, $"{Name}.sumocfg");
    }

    private static void WriteExitLimit(string path, double duration) =>
        new XElement(
            "additional",
            new XElement(
                "variableSpeedSign",
                new XAttribute("id", "exit"),
                new XAttribute("lanes", "exit_0"),
                Enumerable
                    .Range(0, (int)duration + 1)
                    .Select(time => new XElement(
                        "step",
                        new XAttribute("time", time),
                        new XAttribute(
                            "speed",
                            SumoXml.Format(ExitSpeed * (1 + (ExitSwing * Math.Sin(2 * Math.PI * time / ExitPeriod))))
                        )
                    ))
            )
        ).Save(path);

    private void WriteNet(string folder, SumoInstallation sumo)
    {
        string path = Path.Combine(folder, $"{Name}.net.xml");
        if (Nets.Count > NetsKept)
        {
            Nets.Clear();
        }

        File.WriteAllBytes(path, Nets.GetOrAdd((Road, Length, sumo.Find("netconvert")), _ =>
            {
                sumo.Run("netconvert", "-c", Path.Combine(folder, $"{Name}.netccfg"), "--xml-validation", "never");
                return File.ReadAllBytes(path);
            }));
    }

    private void WriteRing(RouteFile routes, double duration)
    {
        string[] edges = ["e0", "e1", "e2", "e3"];
        for (int i = 0; i < edges.Length; i++)
        {
            routes.Route(
                edges[i],
                [.. edges[i..], .. edges[..i]],
                repeat: (int)(2 * SpeedLimit * duration / Length) + 2
            );
        }

        routes.Fill([.. edges.Select(edge => (edge, Length / edges.Length))], speed: 5.5);
    }

    private void WriteFreeway(RouteFile routes, double duration)
    {
        (string Id, double Length)[] edges = [("feed", 300), ("main", Length), ("exit", 200)];
        for (int i = 0; i < edges.Length; i++)
        {
            routes.Route(edges[i].Id, edges[i..].Select(edge => edge.Id));
        }

        routes.Fill(edges, ExitSpeed);
        routes.Feed(duration, ("feed", Inflow));
    }

    // A ring is scaled whole. On a straight road the edge 'main' starts at x = 0, and all past it moves along.
    private void Resize(XDocument document)
    {
        foreach (
            XAttribute attribute in document
                .Descendants()
                .Attributes()
                .Where(attribute => attribute.Name.LocalName is "x" or "y" or "length" or "shape")
        )
        {
            attribute.Value = string.Join(
                ' ',
                attribute
                    .Value.Split(' ')
                    .Select(point =>
                        string.Join(
                            ',',
                            point
                                .Split(',')
                                .Select(number =>
                                    SumoXml.Format(
                                        Resize(attribute, double.Parse(number, CultureInfo.InvariantCulture))
                                    )
                                )
                        )
                    )
            );
        }
    }

    private double Resize(XAttribute attribute, double value) =>
        Road == BuiltInRoad.Ring ? value * Length / DrawnLength
        : (attribute.Name == "x" && value > 0)
        || (attribute.Name == "length" && attribute.Parent!.Attribute("id")!.Value == "main")
            ? value + Length - DrawnLength
        : value;
}
