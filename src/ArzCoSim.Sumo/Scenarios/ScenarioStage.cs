using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>Writes the sumocfg that SUMO really runs: the user's inputs where they are, every output in our folder.</summary>
/// <param name="scenario">What to run.</param>
/// <param name="folder">Where to write.</param>
/// <param name="copiesAll">Whether the inputs are copied too, since their own folder will not last.</param>
internal sealed class ScenarioStage(Scenario scenario, string folder, bool copiesAll)
{
    // These would take the run out of our hands or make it unrepeatable.
    private static readonly string[] Dropped =
    [
        "remote-port",
        "num-clients",
        "random",
        "output-prefix",
        "configuration-file",
        "configuration",
        "c",
        "save-configuration",
        "save-config",
        "C",
        "save-template",
        "save-schema",
    ];

    private readonly Dictionary<string, string> names = [];
    private readonly HashSet<string> taken = new(
        ["run.sumocfg", "equipped.add.xml", "view.xml"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Returns the new sumocfg's path.</summary>
    public string Write(int seed, double end, Equipment equipment, bool forGui)
    {
        Directory.CreateDirectory(folder);
        var options = new Dictionary<string, string>();
        string source = Path.GetDirectoryName(scenario.Config.Path)!;
        foreach ((string name, string value) in scenario.Config.Options.Where(option => !Dropped.Contains(option.Key)))
        {
            options[name] =
                SumoConfig.IsOutput(name) && !IsSwitch(value)
                    ? string.Join(',', value.Split(',').Select(file => Output(file.Trim(), source)))
                    : value;
        }

        foreach ((string name, List<string> paths) in scenario.Config.Inputs)
        {
            options[name] = string.Join(
                ',',
                paths.Select(path => Input(path).Replace("%", "%25", StringComparison.Ordinal))
            );
        }

        if (equipment.Conversions.Count > 0)
        {
            equipment.DescribeTypes().Save(Path.Combine(folder, "equipped.add.xml"));
            options["additional-files"] = $"{options.GetValueOrDefault("additional-files")},equipped.add.xml".TrimStart(
                ','
            );
        }

        if (forGui)
        {
            // Slow enough to watch, with cars large enough to see their colour, unless the user has chosen otherwise.
            options.TryAdd("delay", "100");
            options.TryAdd("gui-settings-file", "view.xml");
            File.WriteAllText(
                Path.Combine(folder, "view.xml"),
                """<viewsettings><scheme name="arzcosim"><vehicles vehicleQuality="1" vehicle_exaggeration="2"/></scheme></viewsettings>"""
            );
        }

        options["seed"] = $"{seed}";
        options["end"] = SumoXml.Format(end);
        options["xml-validation"] = options["xml-validation.net"] = options["xml-validation.routes"] = "never";
        options["no-step-log"] = "true";

        // Emergency braking is counted from SUMO's warnings.
        options["no-warnings"] = "false";
        options["aggregate-warnings"] = "-1";

        string config = Path.Combine(folder, "run.sumocfg");
        new XElement(
            "configuration",
            options.Select(option => new XElement(option.Key, new XAttribute("value", option.Value)))
        ).Save(config);
        return config;
    }

    private static bool IsSwitch(string value) => value is "true" or "false";

    // A bare name, which SUMO takes as relative to the file that holds it.
    private string Output(string file, string source) =>
        FileReferences.IsDiscarded(file)
            ? file
            : NameFor("output " + Path.Combine(source, file), Path.GetFileName(file), out _);

    private string Input(string path)
    {
        if (!scenario.NeedsCopy(path) && !(copiesAll && File.Exists(path)))
        {
            return path;
        }

        string name = NameFor(
            path,
            Path.GetFileName(path).Replace(".gz", "", StringComparison.Ordinal),
            out bool isNew
        );
        if (isNew)
        {
            Copy(path, Path.Combine(folder, name));
        }

        return name;
    }

    private string NameFor(string identity, string wanted, out bool isNew)
    {
        isNew = !names.TryGetValue(identity, out string? name);
        if (name is null)
        {
            // To SUMO a colon means a socket, and $ and % start an expansion.
            wanted = string.Concat(wanted.Select(c => c is ':' or '$' or '%' or ',' or '\\' ? '_' : c)).TrimStart('.');
            name = wanted;
            for (int i = 2; name.Length == 0 || !taken.Add(name); i++)
            {
                name = $"{i}-{wanted}";
            }

            names[identity] = name;
        }

        return name;
    }

    private void Copy(string path, string target)
    {
        string source = Path.GetDirectoryName(path)!;
        using var writer = XmlWriter.Create(
            target,
            new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) }
        );
        SumoXml.Read(path, CopyElement, xml =>
        {
            if (xml.Reader.NodeType == XmlNodeType.EndElement)
            {
                writer.WriteEndElement();
            }
        });

        void CopyElement(SumoXml xml)
        {
            XmlReader reader = xml.Reader;
            (string element, bool isEmpty) = (xml.Name, reader.IsEmptyElement);
            writer.WriteStartElement(reader.Prefix, element, reader.NamespaceURI);
            while (reader.MoveToNextAttribute())
            {
                writer.WriteAttributeString(
                    reader.Prefix,
                    reader.LocalName,
                    reader.NamespaceURI,
                    FileReferences.RoleOf(element, xml) switch
                    {
                        FileRole.Output => Output(reader.Value, source),
                        FileRole.None => reader.Value,
                        _ => Input(Path.GetFullPath(reader.Value, source)),
                    }
                );
            }

            if (isEmpty)
            {
                writer.WriteEndElement();
            }
        }
    }
}
