using ArzCoSim.Sumo.Network;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>A sumocfg and all that it loads, read once as a stream and never changed.</summary>
internal sealed class Scenario
{
    private const int DeepestInclude = 16;

    private readonly InputFiles files;
    private readonly Dictionary<string, bool> needsCopy = [];

    private Scenario(SumoConfig config, InputFiles files)
    {
        Config = config;
        this.files = files;
        Network = new SumoNetwork(config.Inputs["net-file"][0]);
        Demand = new Demand(
            config.Options.GetValueOrDefault("default.carfollowmodel")
                ?? config.Options.GetValueOrDefault("carfollow.model", "Krauss")
        );
    }

    public SumoConfig Config { get; }

    public SumoNetwork Network { get; }

    public Demand Demand { get; }

    /// <summary>SUMO's clock at the start, s.</summary>
    public double Begin => Config.Begin ?? Demand.StateTime ?? 0;

    public static Scenario Load(string sumocfg, InputFiles files, IReadOnlyList<string> arguments)
    {
        var scenario = new Scenario(SumoConfig.Read(sumocfg, files, arguments), files);
        foreach ((string option, string path) in scenario.Config.XmlFiles)
        {
            scenario.Scan(path, option == "net-file" ? scenario.Network.Visit : scenario.Demand.Visit, depth: 0);
        }

        return scenario.Network.Roads.Any()
            ? scenario
            : throw new InputException(
                $"{scenario.Config.Inputs["net-file"][0]}: it has no edge for cars. Is it a SUMO network?"
            );
    }

    /// <summary>Whether SUMO must be given a copy of a file, mostly because it would write beside the original.</summary>
    public bool NeedsCopy(string path) => needsCopy.GetValueOrDefault(path);

    private bool Scan(string path, Action<SumoXml> visit, int depth)
    {
        if (needsCopy.TryGetValue(path, out bool copy))
        {
            return copy;
        }

        if (depth > DeepestInclude)
        {
            throw new InputException(
                $"{path}: files include each other more than {DeepestInclude} deep. Does it include itself?"
            );
        }

        string folder = Path.GetDirectoryName(path)!;

        // SUMO splits its lists of files at commas.
        copy = path.Contains(',');
        SumoXml.Read(path, xml =>
        {
            visit(xml);
            string element = xml.Name;
            copy |= xml.IsUtf16;
            while (xml.Reader.MoveToNextAttribute())
            {
                switch (FileReferences.RoleOf(element, xml))
                {
                    case FileRole.Output:
                        copy = true;
                        break;
                    case FileRole.XmlInput:
                        // The copy names the very file that was checked, however SUMO would read the original's words.
                        copy |=
                            Scan(files.Resolve(xml.Reader.Value, folder, xml.Place), visit, depth + 1)
                            || files.IsConfined;
                        break;
                    case FileRole.OtherInput:
                        files.Locate(xml.Reader.Value, folder, xml.Place);
                        copy |= files.IsConfined;
                        break;
                }
            }
        });
        return needsCopy[path] = copy;
    }
}
