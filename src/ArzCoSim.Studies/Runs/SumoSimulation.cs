using System.Diagnostics;
using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Sumo.Plant;
using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;
using NLog;

namespace ArzCoSim.Studies.Runs;

/// <summary>The loop on SUMO.</summary>
internal sealed class SumoSimulation : ISimulation
{
    private static readonly TimeSpan PatienceAfterFault = TimeSpan.FromSeconds(2);

    private readonly RunOptions options;
    private readonly Warnings warnings;
    private readonly TimeSpan timeout;
    private ControlLoop loop;
    private SumoLink? link;
    private SumoPlant? plant;
    private TrafficMetrics? traffic;
    private CommandMetrics? commands;
    private EstimateMetrics? estimate;
    private EmptyEdges? emptyEdges;
    private CommandLineOutputs? argued;
    private TripRecords? trips;
    private int? takenOff = 0;
    private bool isLinkBroken;

    public SumoSimulation(Experiment experiment, RunOptions options, Warnings warnings)
    {
        (this.options, this.warnings) = (options, warnings);
        Setup = new SumoSetup(experiment, warnings);
        try
        {
            if (options.Attach is not null && Setup.Equipment.Conversions.Count > 0)
            {
                throw experiment.Error(
                    Keys.AccShare,
                    "a SUMO that is already running cannot be given the ACC model. Set vehicles.acc_types, or vehicles.acc_model: own"
                );
            }

            if (options.Overwrite && Setup.Files.AnyLiesIn(Path.Combine(options.Folder, RunFolder.SumoFolder)))
            {
                throw experiment.Error(
                    Keys.Sumocfg,
                    "the scenario lies in the folder that this run would replace. Choose another --out"
                );
            }

            loop = NewLoop(Setup.Loop);
            _ = options.Attach is null ? Setup.Sumo.Find(Program) : null;
        }
        catch
        {
            Setup.Dispose();
            throw;
        }

        // In sumo-gui the user may pause for as long as they like.
        timeout = options.Gui ? TimeSpan.FromDays(1) : TimeSpan.FromSeconds(experiment.Get(Keys.SumoTimeout));
    }

    public Schedule Schedule => Setup.Schedule;

    public ControllerSettings Controller => loop.Settings.Controller;

    public LinkSettings Link => Setup.Loop.Link;

    public VehicleLoop Vehicles => new(Setup.Stretch, loop);

    public IEnumerable<string> InputFiles
    {
        get
        {
            string?[] traces = [Setup.Experiment.Get(Keys.Downlink.Trace), Setup.Experiment.Get(Keys.Uplink.Trace)];
            return [.. Setup.Files.Seen, .. traces.OfType<string>()];
        }
    }

    public string Circumstances => string.Concat(ScenarioStage.KeptOptions(Setup.Scenario.Config));

    public (string Path, Func<string> Describe)? Simulator => (Setup.Sumo.Find("sumo"), Setup.Sumo.Describe);

    public RecoveryFacts? Loan => RecoveryFacts.Of(loop.Controller);

    public RoadFacts Road =>
        RoadFacts.Of(
            loop.Road,
            Setup.Stretch.Edges.Select(edge => new EdgeFacts(
                edge.Id,
                Math.Round(edge.Start, 3),
                Math.Round(edge.End, 3),
                edge.Lanes
            ))
        );

    public string? SumoVersion => link?.Version;

    public long TimeMs => Running?.TimeMs ?? 0;

    public bool IsDone =>
        TimeMs + Controller.PeriodMs > Schedule.DurationMs || (Schedule.EndsWhenEmpty && plant!.HasEnded);

    private SumoSetup Setup { get; }

    private CoSimulation? Running { get; set; }

    private string Program => options.Gui ? "sumo-gui" : "sumo";

    public IEnumerable<Fact> Explain() => SumoExplanation.Of(Setup, warnings);

    public void Start(RunFolder folder)
    {
        link = options.Attach is { } to ? SumoLink.Attach(to, timeout, options.Cancellation) : StartSumo(folder);
        link.Connection.OnSend = options.OnRequest;
        Setup.Dispose();
        folder.Log(LogLevel.Debug, $"Connected to {link.Version}");
        Setup.CheckVersion(link.Version, warnings);
        if (link.StepMs != loop.Settings.StepMs)
        {
            loop = NewLoop(Setup.FitLoop(link.StepMs, warnings));
        }

        traffic = new TrafficMetrics(loop.Road, Controller.Period, Schedule.MeasureFromMs);
        commands = new CommandMetrics(Controller, Schedule.MeasureFromMs);
        estimate = new EstimateMetrics(loop, Schedule.MeasureFromMs);
        emptyEdges = new EmptyEdges(Setup.Stretch);
        ILoopObserver[] observers =
        [
            traffic,
            commands,
            estimate,
            emptyEdges,
            .. options.KeepsTables
                ? [new LoopRecorder(folder, Setup.Experiment, loop, Schedule.DurationMs)]
                : Array.Empty<ILoopObserver>(),
        ];
        try
        {
            plant = new SumoPlant(link, Setup.Stretch, Setup.Equipment, Controller, Schedule.MeasureFromMs)
            {
                ShowsGaps = options.Gui,
                ReadsAhead = options is { Overlaps: true, Gui: false, Attach: null },
            };
            Running = new CoSimulation(
                plant,
                loop,
                options.OnControlStep is { } watch ? [.. observers, new ControllerWatch(watch)] : observers
            )
            {
                // A client reads the fields between steps.
                Overlaps = options is { Overlaps: true, HasClient: false },
            };
        }
        catch (TraciException error)
        {
            throw Broken(error);
        }
    }

    public void Step(ExternalAction? action)
    {
        try
        {
            Running!.Step(action);
        }
        catch (TraciException error)
        {
            throw Broken(error);
        }
    }

    public void Close(bool afterFault)
    {
        if (!afterFault && Schedule.EndsWhenEmpty && !plant!.HasEnded)
        {
            warnings.Add(
                $"The scenario has no end time and still had vehicles after {Clock.Seconds(TimeMs)} s, where the run stopped. Set a duration to run longer."
            );
        }

        if (!afterFault && !Setup.IsBuiltIn)
        {
            emptyEdges?.Review(warnings);
        }

        try
        {
            Running?.Finish();
        }
        finally
        {
            Leave(afterFault);
        }

        foreach (string sentence in afterFault ? [] : link?.Warnings?.Sentences ?? [])
        {
            warnings.Add(sentence);
        }
    }

    public MetricSet Metrics()
    {
        var metrics = new MetricSet();
        traffic?.AddTo(metrics);
        plant?.AddTo(metrics);
        if (plant is not null)
        {
            metrics[MetricSet.Removed] += takenOff;
        }

        commands?.AddTo(metrics);
        estimate?.AddTo(metrics);
        return metrics;
    }

    public void Dispose()
    {
        link?.Dispose();
        Setup.Dispose();
    }

    private ControlLoop NewLoop(LoopSettings settings) => new(Setup.Stretch.Road, settings);

    private SumoLink StartSumo(RunFolder folder)
    {
        ScenarioStage stage = Setup.Stage(folder.Combine(RunFolder.SumoFolder), options.Gui);
        argued = options.HandsOverOutputs ? stage.Argued : null;
        trips = stage.Trips;
        string[] gui = options.Gui ? ["--start", "--quit-on-end"] : [];
        string[] arguments = ["-c", stage.Sumocfg, .. gui];
        folder.Log(
            LogLevel.Debug,
            $"Starting {Setup.Sumo.Find(Program)} {string.Join(' ', arguments)} in {stage.Folder}"
        );
        ProcessStartInfo info = Setup.Sumo.StartInfo(Program, arguments);
        info.WorkingDirectory = stage.Folder;
        return SumoLink.Start(info, folder.Combine(RunFolder.SumoLog), timeout, options.Cancellation);
    }

    private void Leave(bool afterFault)
    {
        try
        {
            if (!isLinkBroken)
            {
                if (!afterFault)
                {
                    plant?.Settle();
                }

                loop.Release();
                plant?.Close(loop.Changes, afterFault ? PatienceAfterFault : timeout);
                takenOff = trips is null ? 0 : trips.CountTakenOff(warnings);
                argued?.HandOver();
            }
        }
        catch (TraciException error)
        {
            throw Broken(error);
        }
    }

    private RunFailedException Broken(TraciException error)
    {
        isLinkBroken = true;
        return link!.Explain(error);
    }

    private sealed class ControllerWatch(Action<FieldController> watch) : ILoopObserver
    {
        public void OnStep(long timeMs, ReadOnlySpan<Roads.VehicleState> vehicles, ControlLoop loop) =>
            watch(loop.Controller);
    }
}
