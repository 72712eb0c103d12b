using ArzCoSim.Input;
using ArzCoSim.Input.Tables;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Scenarios;

/// <summary>One lane of cars behind a leader that replays a drive, as in Lichtlé et al. (arXiv 2401.09666).</summary>
internal sealed class PlatoonScenario() : BuiltInScenario("platoon")
{
    private const string FreeFlow = "free-flow";

    public static readonly Key<string?> Leader = new("scenario.leader", "none", Parse.OptionalText)
    {
        Resolve = Key.ResolvePath,
    };

    private static readonly Key<string?> Unit = new(
        "scenario.leader_unit",
        "auto",
        Parse.OptionalOneOf(DriveFile.Units)
    );
    private static readonly Key<string?> Column = new("scenario.leader_column", "auto", Parse.OptionalText);
    private static readonly Key<string?> TimeColumn = new("scenario.leader_time_column", "auto", Parse.OptionalText);
    private static readonly Key<string?> TimeUnit = new(
        "scenario.leader_time_unit",
        "auto",
        Parse.OptionalOneOf(DriveFile.TimeUnits)
    );
    private static readonly Key<string?> TimeFormat = new(
        "scenario.leader_time_format",
        "auto",
        Parse.OptionalOneOf(StampFormat.Names)
    );
    private static readonly Key<string> Synthetic = new(
        "scenario.synthetic_drive",
        "waves",
        Parse.OneOf("waves", FreeFlow)
    );
    private static readonly Key<int> Followers = new("scenario.followers", "200", Parse.Integer(1, 5000));

    public override IEnumerable<Key> OwnKeys =>
        [Leader, Unit, Column, TimeColumn, TimeUnit, TimeFormat, Synthetic, Followers];

    public override string Mix => "platoon";

    public override string LeadVehicle => Convoy.Leader;

    public override Schedule Write(ScenarioRequest order)
    {
        Drive drive = ReadDrive(order.Experiment, order.Files, order.Warnings, order.Facts);
        var schedule = Schedule.Read(order.Experiment, Math.Floor(drive.Duration));
        double duration = Clock.Seconds(schedule.DurationMs);
        if (duration > drive.Duration)
        {
            throw order.Experiment.Error(
                Keys.Duration,
                $"the leader's drive lasts only {drive.Duration} s. Leave the duration out to run all of it"
            );
        }

        if (drive.Speeds.Max() > Convoy.TopSpeed)
        {
            order.Warnings.Add(
                $"The leader reaches {drive.Speeds.Max():0} m/s, and its followers go {Convoy.TopSpeed} m/s at most."
            );
        }

        using RouteFile routes = order.Folder.OpenRoutes(Convoy.WithTopSpeed(order.Mix), order.Seed);
        Convoy.Write(order.Folder, routes, routes.Draw(order.Experiment.Get(Followers)), drive.Until(duration));
        return schedule;
    }

    public static bool AsksForFreeFlow(Experiment experiment) => experiment.Get(Synthetic) == FreeFlow;

    public static Drive ReadDrive(Experiment experiment, InputFiles files, Warnings warnings, List<Fact>? facts = null)
    {
        if (experiment.Get(Leader) is not { } path)
        {
            warnings.Add($"The leader's drive is synthetic, not recorded. Set {Leader.Name} to a recorded one.");
            return AsksForFreeFlow(experiment) ? FreeFlowingDrive() : WavyDrive();
        }

        string file = files.Resolve(path, Environment.CurrentDirectory, Leader.Name);
        var reader = new DriveFile(file, Leader.Name, warnings)
        {
            Unit = experiment.Get(Unit),
            Column = experiment.Get(Column),
            TimeColumn = experiment.Get(TimeColumn),
            TimeUnit = experiment.Get(TimeUnit),
            TimeFormat = experiment.Get(TimeFormat),
        };
        Drive drive = reader.Read();
        facts?.Add(new Fact("Drive", $"{path}: {reader.Description}"));
        return drive;
    }

    // Ten minutes of stop and go: waves whose periods share no factor, on a mean that rises and falls once.
    private static Drive WavyDrive() => SineDrive(600, 13, [(5, 600), (5.5, 113), (3.5, 67), (1.2, 29)]);

    // Five minutes near 100 km/h, with the slow drift of a driver who holds no exact speed.
    private static Drive FreeFlowingDrive() => SineDrive(300, 28, [(1, 300), (0.5, 83), (0.2, 31)]);

    // In s and m/s.
    private static Drive SineDrive(double duration, double mean, (double Amplitude, double Period)[] waves)
    {
        double SpeedAt(double time) =>
            Math.Max(0, mean + waves.Sum(wave => wave.Amplitude * Math.Sin(2 * Math.PI * time / wave.Period)));
        return new Drive([
            .. Enumerable.Range(0, (int)Math.Round(duration / Drive.Step) + 1).Select(i => SpeedAt(i * Drive.Step)),
        ]);
    }
}
