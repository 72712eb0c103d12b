using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>A sumocfg and all that it loads, read as a stream and never changed.</summary>
internal sealed class Scenario
{
    private const int DeepestInclude = 16;

    private readonly InputFiles files;
    private readonly Dictionary<string, bool> needsCopy = [];
    private readonly List<string> demandFiles = [];

    private Scenario(SumoConfig config, InputFiles files)
    {
        Config = config;
        this.files = files;
        Network = new SumoNetwork(config.Inputs["net-file"][0]);
        Demand = new Demand(config);
    }

    public SumoConfig Config { get; }

    public SumoNetwork Network { get; }

    public Demand Demand { get; }

    public TypeUses TypeUses => Demand.TypeUses;

    /// <summary>Every XML file but the net, with those that they include.</summary>
    public IReadOnlyList<string> DemandFiles => demandFiles;

    /// <summary>SUMO's clock at the start, s.</summary>
    public double Begin => Config.Begin ?? (Demand.StateTime - (Config.Time("load-state.offset") ?? 0)) ?? 0;

    /// <summary>From the begin to the first and to the last departure, s. A loaded state has its vehicles from the begin.</summary>
    public (double First, double Last) DemandSpan =>
        (Demand.StateTime is null ? (Demand.FirstDeparture - Begin) ?? 0 : 0, Demand.LastDeparture - Begin);

    /// <param name="sumocfg">The configuration.</param>
    /// <param name="files">The gate for the files that it names.</param>
    /// <param name="arguments">SUMO's command line.</param>
    /// <param name="catalogue">SUMO's options. Only our own configurations, with no arguments, can do without.</param>
    public static Scenario Load(
        string sumocfg,
        InputFiles files,
        IReadOnlyList<string> arguments,
        OptionCatalogue? catalogue = null
    )
    {
        var scenario = new Scenario(
            SumoConfig.Read(sumocfg, files, arguments, catalogue ?? OptionCatalogue.Basic),
            files
        );
        foreach ((string option, string path) in scenario.Config.XmlFiles)
        {
            scenario.Scan(path, isNet: option == "net-file", depth: 0);
        }

        scenario.TypeUses.Visit(scenario.Config);
        if (!scenario.Network.Roads.Any())
        {
            throw new InputException(
                $"{scenario.Config.Inputs["net-file"][0]}: it has no edge for cars. Is it a SUMO network?"
            );
        }

        return scenario;
    }

    /// <summary>Whether SUMO must be given a rewritten copy of a file, mostly because it would write beside the original.</summary>
    public bool NeedsCopy(string path) => needsCopy.GetValueOrDefault(path);

    /// <summary>Whether a file is XML that was read here.</summary>
    public bool HasRead(string path) => needsCopy.ContainsKey(path);

    private bool Scan(string path, bool isNet, int depth)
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
        Action<SumoXml> visit = isNet ? Network.Visit : Demand.Visit;
        copy = FileReferences.IsMisread(path);
        SumoXml.Read(path, xml =>
        {
            visit(xml);
            TypeUses.Visit(xml);
            string element = xml.Name;
            copy |= xml.IsUtf16;
            while (xml.Reader.MoveToNextAttribute())
            {
                copy |=
                    TypeUses.IsFilter(element, xml)
                    | Follow(FileReferences.RoleOf(element, xml), xml, folder, isNet, depth);
            }
        });
        if (!isNet)
        {
            demandFiles.Add(path);
        }

        return needsCopy[path] = copy;
    }

    // Under a root the copy names the very file that was checked, however SUMO would read the original's words.
    private bool Follow(FileRole role, SumoXml xml, string folder, bool isNet, int depth)
    {
        switch (role)
        {
            case FileRole.XmlInput:
                return Scan(files.Resolve(xml.Reader.Value, folder, xml.Place), isNet, depth + 1) || files.IsConfined;
            case FileRole.OtherInput:
                files.Locate(xml.Reader.Value, folder, xml.Place);
                return files.IsConfined;
            case FileRole.LooseInput:
                files.Note(xml.Reader.Value, FileReferences.FolderOfLoose(xml.Reader.Value, folder), xml.Place);
                return true;
            default:
                return role == FileRole.Output;
        }
    }
}
