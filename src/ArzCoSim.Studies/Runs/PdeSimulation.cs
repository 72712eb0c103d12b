using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Model;
using ArzCoSim.Pde;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Plants;

namespace ArzCoSim.Studies.Runs;

/// <summary>The loop on the paper's PDE plant.</summary>
internal sealed class PdeSimulation : ISimulation
{
    private const double DefaultLength = 1000,
        DefaultDuration = 300; // m, s

    private readonly Experiment experiment;
    private readonly RunOptions options;
    private readonly Road road;
    private readonly FieldMetrics metrics;
    private FieldRecorder? recorder;

    public PdeSimulation(Experiment experiment, RunOptions options, Warnings warnings)
    {
        (this.experiment, this.options) = (experiment, options);
        RefuseWhatNeedsVehicles();
        Schedule = Schedule.Read(experiment, DefaultDuration);
        MixedTraffic traffic = LoopReader.ReadTraffic(experiment);
        long stepMs = Clock.Milliseconds(experiment.Get(Keys.PdeStep));
        LoopSettings loop = LoopReader.Read(
            experiment,
            new PlantTraits(stepMs, traffic.AccGap, Schedule.StartMs, traffic.AccShare),
            warnings
        );
        if (loop.Controller.Law is { SeesCars: true } or { Acts: true, GivesGaps: false })
        {
            throw experiment.Error(Keys.Law, "this law drives single vehicles, and the PDE plant has none");
        }

        (Controller, Link) = (loop.Controller, loop.Link);
        road = Roads.Road.OneLane(experiment.Get(Keys.Length) ?? DefaultLength, isRing: false);
        Settings = new PdeSettings
        {
            Traffic = traffic,
            Grid = Grid.Over(road.Length, loop.Estimator.Cell, isRing: false),
            StepMs = stepMs,
            DelayMs = Clock.RoundUp(Clock.Milliseconds(loop.Link.NominalDelay), stepMs),
            Amplitude = experiment.Get(Keys.PdeAmplitude),
            Waves = experiment.Get(Keys.PdeWaves),
        };
        Loop = new PdeLoop(Settings, Controller);
        try
        {
            Loop.Plant.RequireFeasible(0, Settings.LowestDensity, double.PositiveInfinity);
        }
        catch (RunFailedException error)
        {
            throw experiment.Error(Keys.PdeAmplitude, error.Message);
        }

        double stable = Loop.Plant.StableStep(Loop.AppliedGap).Step;
        if (!(Clock.Seconds(stepMs) <= stable))
        {
            throw experiment.Error(
                Keys.PdeStep,
                $"a step of {Clock.Seconds(stepMs)} s breaks the CFL condition, which allows {stable:0.000} s with cells of {Settings.Grid.Spacing:0.##} m"
            );
        }

        metrics = new FieldMetrics(Settings.Grid, Controller, Schedule.MeasureFromMs);
    }

    private PdeSettings Settings { get; }

    private PdeLoop Loop { get; }

    public Schedule Schedule { get; }

    public ControllerSettings Controller { get; }

    public LinkSettings Link { get; }

    public RecoveryFacts? Loan => RecoveryFacts.Of(Loop.Control.Controller);

    public RoadFacts Road => RoadFacts.Of(road, []);

    public string? SumoVersion => null;

    public long TimeMs => Loop.TimeMs;

    public bool IsDone => TimeMs + Controller.PeriodMs > Schedule.DurationMs;

    public IEnumerable<Fact> Explain() => [new("Plant", "the paper's nonlinear ARZ model")];

    public void Start(RunFolder folder) =>
        recorder = new FieldRecorder(folder, experiment, road, Controller.PeriodMs, Schedule.DurationMs);

    public void Step(ExternalAction? action)
    {
        Loop.Control.Act(TimeMs);
        Record();
        Loop.Advance();
    }

    public void Close(bool afterFault)
    {
        if (!afterFault)
        {
            Record();
        }
    }

    public MetricSet Metrics()
    {
        var all = new MetricSet();
        metrics.AddTo(all);
        all[MetricSet.Collisions] = null;
        all[MetricSet.CommandsApplied] = Loop.Control.ProfilesApplied;
        all[MetricSet.CommandAge] = Loop.Control.ProfilesApplied > 0 ? Clock.Seconds(Settings.DelayMs) : null;
        all[MetricSet.AccShare] = Settings.Traffic.AccShare;
        return all;
    }

    public void Dispose() { }

    private void Record()
    {
        options.OnControlStep?.Invoke(Loop.Control.Controller);
        metrics.Add(TimeMs, Loop.Plant.Field, Loop.AppliedGap);
        if (recorder?.WantsFields(TimeMs) == true)
        {
            recorder.WriteField(TimeMs, 0, Loop.Plant.Field, Loop.Control.Controller.Lanes[0].Profile);
        }

        if (recorder?.WantsSeries(TimeMs) == true)
        {
            Moments speed = default,
                gap = default;
            for (int i = 0; i < Settings.Grid.Count; i++)
            {
                double vehicles = Loop.Plant.Field.Density[i] * Settings.Grid.WidthOf(i);
                speed.Add(Loop.Plant.Field.Speed[i], vehicles);
                gap.Add(Loop.AppliedGap[i], vehicles);
            }

            recorder.WriteSeries(TimeMs, speed, gap, Loop.Control.Horizon);
        }
    }

    private void RefuseWhatNeedsVehicles()
    {
        Key[] taken = [Keys.Delay, Keys.Downlink.Delay, Keys.Uplink.Delay, Keys.AccShare, Keys.AccGap];
        Key? unused = Keys
            .All.Except(taken)
            .FirstOrDefault(key =>
                experiment.Has(key) && (key == Keys.Sumocfg || key.Name.Split('.')[0] is "link" or "vehicles")
            );
        if (unused is not null)
        {
            throw experiment.Error(
                unused,
                "the PDE plant has no single vehicles and takes constant delays only, so this would have no effect"
            );
        }
    }
}
