using NLog;
using NLog.Config;
using NLog.Layouts;
using NLog.Targets;

namespace ArzCoSim.Studies.Runs;

/// <summary>A run folder while it is being written: its log, its tables and, last, its summary.</summary>
internal sealed class RunFolder : IDisposable
{
    public const string ExperimentFile = "experiment.yaml",
        SumoLog = "sumo.log",
        SumoFolder = "sumo";
    public const string Fields = "fields.csv",
        Estimate = "estimate.csv",
        Detectors = "detectors.csv",
        Commands = "commands.csv",
        Car = "car.csv",
        Series = "series.csv",
        Replay = "replay.csv",
        Trajectories = "trajectories.csv";

    private const string RunLog = "run.log";
    private const int SummaryReserve = 1 << 16;

    private static readonly Logger Console = LogManager.GetLogger("run");

    private readonly LogFactory logs = new();
    private readonly Logger log;
    private readonly List<Table> tables = [];
    private readonly bool echo;

    public RunFolder(RunOptions options)
    {
        (Path, echo) = (System.IO.Path.GetFullPath(options.Folder), options.Echo);
        ResultFolder.Prepare(
            Path,
            options.Overwrite,
            [
                RunSummary.FileName,
                ExperimentFile,
                SumoLog,
                SumoFolder,
                Fields,
                Estimate,
                Detectors,
                Commands,
                Series,
                Replay,
                Trajectories,
                RunLog,
            ]
        );

        // A run that fills the disk must still be able to say so.
        File.WriteAllBytes(ResultFolder.PendingName(Combine(RunSummary.FileName)), new byte[SummaryReserve]);
        var configuration = new LoggingConfiguration(logs);
        configuration.AddRule(
            LogLevel.Debug,
            LogLevel.Fatal,
            new FileTarget("run")
            {
                FileName = Layout.FromLiteral(Combine(RunLog)),
                Layout = "${longdate} ${level:uppercase=true} ${message}",
                KeepFileOpen = false,
            }
        );
        logs.Configuration = configuration;
        log = logs.GetLogger("run");
    }

    public string Path { get; }

    public string Combine(string name) => System.IO.Path.Combine(Path, name);

    public void Log(LogLevel level, string message)
    {
        log.Log(level, "{0}", message);
        if (echo && level < LogLevel.Error)
        {
            Console.Log(level, "{0}", message);
        }
    }

    public Table OpenTable(string name, params string[] columns)
    {
        tables.Add(new Table(Combine(name), columns));
        return tables[^1];
    }

    /// <summary>Closes every table, and returns the first failure to do so.</summary>
    public IOException? CloseTables()
    {
        IOException? failure = null;
        foreach (Table table in tables)
        {
            try
            {
                table.Dispose();
            }
            catch (IOException error)
            {
                failure ??= error;
            }
        }

        tables.Clear();
        return failure;
    }

    public void Dispose()
    {
        CloseTables();
        logs.Dispose();
    }
}
