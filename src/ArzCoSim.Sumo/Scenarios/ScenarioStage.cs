using System.Xml.Linq;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>Writes the sumocfg that SUMO really runs: the user's inputs where they are, every output in our folder.</summary>
/// <remarks>
/// SUMO is started in that folder, so a device that writes into the working folder writes there too.
/// </remarks>
/// <param name="scenario">What to run.</param>
/// <param name="equipment">Which of its cars get ACC.</param>
/// <param name="folder">Where to write.</param>
/// <param name="copiesAll">Whether the inputs are copied too, since their own folder will not last.</param>
internal sealed class ScenarioStage(Scenario scenario, Equipment equipment, string folder, bool copiesAll)
{
    public const string FuelByVolume = "emissions.volumetric-fuel";

    private const string ConfigFile = "run.sumocfg",
        TypesFile = "equipped.add.xml",
        ViewFile = "view.xml",
        TripsFile = "arzcosim-trips.xml";

    // These would make the run unrepeatable, move its outputs, or change the messages and units that we read.
    private static readonly string[] Dropped =
    [
        "random",
        "output-prefix",
        "output-suffix",
        "language",
        "emergencydecel.warning-threshold",
        FuelByVolume,
    ];

    // Validation can fetch schemas from the internet, and the step log would flood ours.
    private static readonly (string Name, string Value)[] UnlessArgued =
    [
        ("xml-validation", "never"),
        ("xml-validation.net", "never"),
        ("xml-validation.routes", "never"),
        ("no-step-log", "true"),
    ];

    private readonly StagedFiles files = new(
        scenario,
        equipment,
        folder,
        copiesAll,
        [ConfigFile, TypesFile, ViewFile, TripsFile]
    );

    public string Folder => folder;

    /// <summary>
    /// The sumocfg for SUMO's command line. The full path tells runs apart in a list of processes,
    /// but SUMO would take a comma, a colon or a percent sign in it for syntax.
    /// </summary>
    public string Sumocfg =>
        Path.GetFullPath(folder).All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '-' or '_' or '.' or ' ')
            ? Path.GetFullPath(Path.Combine(folder, ConfigFile))
            : ConfigFile;

    /// <summary>The outputs that SUMO's arguments name.</summary>
    public CommandLineOutputs Argued { get; } = new(scenario.Config, folder);

    /// <summary>Null unless the scenario can take vehicles off the road by design.</summary>
    public TripRecords? Trips { get; private set; }

    /// <summary>The options that reach SUMO and name no file.</summary>
    public static IEnumerable<KeyValuePair<string, string>> KeptOptions(SumoConfig config) =>
        config.Options.Where(option => !Dropped.Contains(option.Key));

    /// <param name="seed">SUMO's seed.</param>
    /// <param name="end">SUMO's end time, s. Null keeps the scenario's own, on which a flow without an end depends.</param>
    /// <param name="forGui">Whether sumo-gui will run it.</param>
    public void Write(int seed, double? end, bool forGui)
    {
        Directory.CreateDirectory(folder);
        SumoConfig config = scenario.Config;
        var options = new Dictionary<string, string>(KeptOptions(config)) { ["seed"] = $"{seed}" };
        AddFiles(options);
        if (scenario.Demand.RemovesVehicles)
        {
            options["tripinfo-output"] =
                options.GetValueOrDefault("tripinfo-output") is { } own && !FileReferences.IsDiscarded(own)
                    ? own
                    : TripsFile;
            Trips = new TripRecords(Path.Combine(folder, options["tripinfo-output"]));
        }

        if (forGui)
        {
            AddView(options);
        }

        if (end is not null && !config.IsArgument("end"))
        {
            options["end"] = SumoXml.Format(end.Value);
        }

        foreach ((string name, string value) in UnlessArgued.Where(option => !config.IsArgument(option.Name)))
        {
            options[name] = value;
        }

        // Emergency braking is counted from SUMO's warnings.
        options["no-warnings"] = "false";
        options["aggregate-warnings"] = "-1";
        new XElement(
            "configuration",
            options
                .Where(option => option.Value.Length > 0)
                .Select(option => new XElement(option.Key, new XAttribute("value", option.Value)))
        ).Save(Path.Combine(folder, ConfigFile));
    }

    private void AddFiles(Dictionary<string, string> options)
    {
        foreach ((string option, (string source, List<string> names)) in scenario.Config.Outputs)
        {
            options[option] = string.Join(',', names.Select(name => Output(option, name, source)));
        }

        foreach ((string option, List<string> paths) in scenario.Config.Inputs)
        {
            options[option] = string.Join(
                ',',
                paths.Select(path => files.Input(path).Replace("%", "%25", StringComparison.Ordinal))
            );
        }

        if (equipment.Conversions.Count > 0)
        {
            equipment.DescribeTypes().Save(Path.Combine(folder, TypesFile));
            options["additional-files"] = $"{options.GetValueOrDefault("additional-files")},{TypesFile}".TrimStart(',');
        }
    }

    private string Output(string option, string name, string source)
    {
        bool isArgument = scenario.Config.IsArgument(option);
        if (FileReferences.IsDiscarded(name) || (isArgument && FileReferences.IsStream(name)))
        {
            return name;
        }

        string staged = files.Output(name, source);
        if (isArgument)
        {
            Argued.Add(option, staged, Path.GetFullPath(name, source));
        }

        return staged;
    }

    // Slow enough to watch, with cars large enough to see their colour, unless the user has chosen otherwise.
    private void AddView(Dictionary<string, string> options)
    {
        options.TryAdd("delay", "100");
        options.TryAdd("gui-settings-file", ViewFile);
        File.WriteAllText(
            Path.Combine(folder, ViewFile),
            """<viewsettings><scheme name="arzcosim"><vehicles vehicleQuality="1" vehicle_exaggeration="2"/></scheme></viewsettings>"""
        );
    }
}
