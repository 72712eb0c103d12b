using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Input;
using ArzCoSim.Laws;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Model;
using ArzCoSim.Pde;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Studies.Recordings;
using ArzCoSim.Studies.Scenarios;
using ArzCoSim.Sumo.BuiltIn;
using ArzCoSim.Sumo.Network;
using static ArzCoSim.Input.Parse;

namespace ArzCoSim.Studies.Experiments;

/// <summary>Every key of an experiment file, in the order of a resolved file. docs/experiments.md explains each.</summary>
internal static class Keys
{
    public const int FormatVersion = 3;

    public const int LargestSeed = 1_000_000_000;

    public static readonly List<Key> All = [];

    // The loop's own defaults stand in its settings.
    private static readonly ControllerSettings Controller = new() { Law = Predictor.Law };
    private static readonly LoopSettings Loop = new() { Controller = Controller };
    private static readonly EstimatorSettings Estimator = Loop.Estimator;
    private static readonly LinkSettings Link = Loop.Link;
    private static readonly PdeSettings Pde = new();
    private static readonly MixedTraffic TableI = Pde.Traffic;

    private static readonly Func<Node, double> Gap = Time(0.05, 10);

    public static readonly Key<int> Version = Add("version", "1", ReadVersion);
    public static readonly Key<string?> Name = Add("name", "auto", OptionalText);
    public static readonly Key<int> Seed = Add("seed", $"{Loop.Seed}", Integer(0, LargestSeed));
    public static readonly Key<IPlantKind> Plant = Add("plant", PlantRegistry.All[0].Name, PlantRegistry.Read);
    public static readonly Key<double?> Duration = Add("duration", "auto", Optional(Time(0.001)));

    public static readonly Key<string?> Sumocfg = AddPath("scenario.sumocfg");
    public static readonly Key<BuiltInScenario> BuiltIn = Add("scenario.builtin", "ring", BuiltInScenario.Read);
    public static readonly Key<double?> Length = Add("scenario.length", "auto", Optional(In(Quantity.Length, 50, 1e6)));
    public static readonly Key<double?> Inflow = Add(
        "scenario.inflow",
        "auto",
        Optional(In(Quantity.Flow, 1 / 3600.0, 5))
    );
    public static readonly Key<double?> RampInflow = Add(
        "scenario.ramp_inflow",
        "auto",
        Optional(In(Quantity.Flow, 0, 1))
    );
    public static readonly Key[] OfScenarios = AddAll(BuiltInScenario.All.SelectMany(scenario => scenario.OwnKeys));
    public static readonly Key<Named?> From = Add("scenario.stretch.from", "none", Optional(ReadName));
    public static readonly Key<Named?> To = Add("scenario.stretch.to", "none", Optional(ReadName));
    public static readonly Key<IReadOnlyList<Named>> Edges = Add("scenario.stretch.edges", "none", ListOf(ReadName));

    public static readonly Key<double?> AccShare = Add("vehicles.acc_share", "auto", Optional(Share()));
    public static readonly Key<IReadOnlyList<Named>> AccTypes = Add("vehicles.acc_types", "none", ListOf(ReadName));
    public static readonly Key<string> AccModel = Add("vehicles.acc_model", AccModels.Fitted, AccModels.Read);
    public static readonly Key<double> AccGap = Add("vehicles.acc_gap", Show(Controller.TimeGap, "s"), Gap);
    public static readonly Key<IReadOnlyList<VehicleClass>?> Mix = Add(
        new Key<IReadOnlyList<VehicleClass>?>("vehicles.mix", "auto", MixReader.Read) { Resolve = MixReader.Resolve }
    );
    public static readonly Key<FleetOrder> Order = Add("vehicles.order", "random", Choice<FleetOrder>);
    public static readonly Key<int> PlatoonSize = Add("vehicles.platoon_size", "4", Integer(1, 1000));
    public static readonly Key<double> Compliance = Add(
        "vehicles.compliance",
        Quantity.Share.Show(Loop.Compliance),
        Share()
    );
    public static readonly Key<IReadOnlyList<double>> GapLevels = Add("vehicles.gap_levels", "none", ListOf(Gap));

    public static readonly Key<string> Law = Add("controller.law", Predictor.Law.Name, node => node.Text);
    public static readonly Key<double?> Start = Add("controller.start", "auto", Optional(Time()));
    public static readonly Key<double> Period = Add("controller.period", Show(Controller.Period, "s"), Time(0.01, 600));
    public static readonly Key<double?> TimeGap = Add("controller.time_gap", "auto", Optional(Gap));
    public static readonly Key<double> MinGap = Add("controller.min_gap", Show(Controller.MinGap, "s"), Gap);
    public static readonly Key<double> MaxGap = Add("controller.max_gap", Show(Controller.MaxGap, "s"), Gap);
    public static readonly Key<double> Ramp = Add(
        "controller.ramp",
        Show(Controller.Ramp, "s/s"),
        In(Quantity.GapRate, 0.001, 1000)
    );
    public static readonly Key<double> LawTimeout = Add("controller.law_timeout", "30 s", Time(0.1, 86400));
    public static readonly Key<double?> Horizon = Add("controller.horizon", "auto", Optional(Time(0, 3600)));
    public static readonly Key<double> TrimTime = Add("controller.trim_time", Show(Controller.TrimTime, "s"), Time());
    public static readonly Key<double> Recovery = Add(
        "controller.recovery",
        Show(Controller.Recovery, "s"),
        Time(0, 10)
    );
    public static readonly Key<IReadOnlyList<double>> RecoverySchedule = Add(
        "controller.recovery_schedule",
        "none",
        ListOf(Time(0, 10))
    );
    public static readonly Key<double> CriticalDensity = Add(
        "controller.critical_density",
        Quantity.Density.Show(Controller.CriticalDensity),
        In(Quantity.Density, 0, 0.2)
    );
    public static readonly Key<Node> Model = Add(
        new Key<Node>("controller.model", "measured", ModelFile.Check) { Resolve = ModelFile.Resolve }
    );
    public static readonly Key<string> OperatingPoint = Add(
        "controller.operating_point",
        "local",
        OneOf("local", "uniform")
    );
    public static readonly Key<bool> ScaleModel = Add("controller.scale_model", "true", Switch);
    public static readonly Key<double> FilterTime = Add(
        "controller.filter_time",
        Show(Controller.Model.FilterTime, "s"),
        Time(1)
    );
    public static readonly Key<double?> Relaxation = Add("controller.relaxation", "auto", Optional(Time(0.1, 1000)));
    public static readonly Key<double> ManualGap = Add(
        "controller.manual_gap",
        Show(Controller.Model.ManualGap, "s"),
        Gap
    );
    public static readonly LawKeys OfLaws = new(LawRegistry.All);

    public static readonly Key<double> Cell = Add(
        "estimator.cell",
        Show(Estimator.Cell, "m"),
        In(Quantity.Length, 0.25, 500)
    );
    public static readonly Key<double> Bandwidth = Add(
        "estimator.bandwidth",
        Show(Estimator.Bandwidth, "m"),
        In(Quantity.Length, 1, 500)
    );
    public static readonly Key<string> Lanes = Add("estimator.lanes", "separate", OneOf("separate", "pooled"));
    public static readonly SensorKeys Sensors = new();

    public static readonly Key<double> Delay = Add("link.delay", "4 s", Time(0, 3600));
    public static readonly ChannelKeys Downlink = new("link.downlink");
    public static readonly Key<string> Mode = Add(
        "link.downlink.mode",
        "per-vehicle",
        OneOf("per-vehicle", "broadcast")
    );
    public static readonly Key<double?> Timed = Add("link.downlink.timed", "none", Optional(Time(0, 3600)));
    public static readonly Key<double> CommandTimeout = Add(
        "link.downlink.timeout",
        Show(Clock.Seconds(Link.CommandTimeoutMs), "s"),
        Time()
    );
    public static readonly ChannelKeys Uplink = new("link.uplink");
    public static readonly Key<double> ReportingShare = Add(
        "link.uplink.share",
        Quantity.Share.Show(Link.ReportingShare),
        Share()
    );
    public static readonly Key<double> PositionNoise = Add(
        "link.uplink.position_noise",
        "0 m",
        In(Quantity.Length, 0, 1000)
    );
    public static readonly Key<double> SpeedNoise = Add("link.uplink.speed_noise", "0 m/s", In(Quantity.Speed, 0, 100));
    public static readonly Key<double> SpacingNoise = Add(
        "link.uplink.spacing_noise",
        "0 m",
        In(Quantity.Length, 0, 100)
    );
    public static readonly Key<double> ReportTimeout = Add(
        "link.uplink.timeout",
        Show(Clock.Seconds(Link.ReportTimeoutMs), "s"),
        Time()
    );

    public static readonly Key<double?> MeasureFrom = Add("measure.from", "auto", Optional(Time()));

    public static readonly Key<double?> FieldInterval = Add("output.field_interval", "auto", Optional(Time(0.001)));
    public static readonly Key<double?> FieldSpacing = Add(
        "output.field_spacing",
        "auto",
        Optional(In(Quantity.Length, 0.25, 1e4))
    );
    public static readonly Key<bool> Trajectories = Add("output.trajectories", "false", Switch);

    public static readonly Key<string?> SumoBinary = AddPath("sumo.binary");
    public static readonly Key<IReadOnlyList<string>> SumoArguments = Add(
        "sumo.args",
        "none",
        ListOf(node => node.Text)
    );
    public static readonly Key<double> SumoTimeout = Add("sumo.timeout", "60 s", Time(0.1, 86400));

    public static readonly Key<double> PdeStep = Add("pde.step", Show(Clock.Seconds(Pde.StepMs), "s"), Time(0.001, 60));
    public static readonly Key<double> PdeVehicleLength = Add(
        "pde.vehicle_length",
        Show(TableI.VehicleLength, "m"),
        In(Quantity.Length, 1, 25)
    );
    public static readonly Key<double> PdeAccRelaxation = Add(
        "pde.acc_relaxation",
        Show(TableI.AccRelaxation, "s"),
        Time(0.1, 1000)
    );
    public static readonly Key<double> PdeManualRelaxation = Add(
        "pde.manual_relaxation",
        Show(TableI.ManualRelaxation, "s"),
        Time(0.1, 1000)
    );
    public static readonly Key<double> PdeAmplitude = Add(
        "pde.amplitude",
        Quantity.Density.Show(Pde.Amplitude),
        In(Quantity.Density, 0, 0.1)
    );
    public static readonly Key<int> PdeWaves = Add("pde.waves", $"{Pde.Waves}", Integer(0, 100_000));

    public static readonly RecordedKeys Recorded = new();

    public static readonly Key<IReadOnlyList<Axis>> Vary = Add("sweep.vary", "none", Axis.ReadAll);
    public static readonly Key<int> Seeds = Add("sweep.seeds", "4", Integer(1, 100_000));
    public static readonly Key<string?> Partition = Add("slurm.partition", "auto", OptionalText);
    public static readonly Key<double> TimeLimit = Add("slurm.time_limit", "1 h", Time(60));
    public static readonly Key<int> TasksPerJob = Add("slurm.tasks_per_job", "1", Integer(1, 100_000));

    public static Key? Find(string name) => All.Find(key => key.Name == name);

    /// <summary>Whether a key says how runs are organised, and not what one run is.</summary>
    public static bool IsAboutSweeps(Key key) =>
        key.Name.StartsWith("sweep.", StringComparison.Ordinal)
        || key.Name.StartsWith("slurm.", StringComparison.Ordinal);

    public static Key<T> Add<T>(string name, string defaultText, Func<Node, T> read) =>
        Add(new Key<T>(name, defaultText, read));

    public static Key<string?> AddPath(string name) =>
        Add(new Key<string?>(name, "none", OptionalText) { Resolve = Key.ResolvePath });

    public static int ReadVersion(Node node) =>
        Integer(1, int.MaxValue)(node) is var version and <= FormatVersion
            ? version
            : throw node.Error(
                $"this file has format version {node.Text}, and this ArzCoSim reads up to {FormatVersion}. Update ArzCoSim"
            );

    private static Key<T> Add<T>(Key<T> key)
    {
        All.Add(key);
        return key;
    }

    private static Key[] AddAll(IEnumerable<Key> keys)
    {
        All.AddRange(keys);
        return [.. keys];
    }

    private static string Show(double value, string unit) => $"{Quantity.Number.Show(value)} {unit}";

    private static Named ReadName(Node node) => new(node.Text, node.Origin.Place);
}
