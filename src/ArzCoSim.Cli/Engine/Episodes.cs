using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using ArzCoSim.Control;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Cli.Engine;

/// <summary>A Gymnasium environment's runs, one after another. Its agent is an ordinary law.</summary>
internal sealed class Episodes : IDisposable
{
    private readonly CancellationToken cancellation;
    private readonly Experiment experiment;
    private readonly string? keptIn;
    private ScratchFolder? scratch;
    private RunSession? run;
    private Agent agent = null!;

    public Episodes(JsonNode setup, CancellationToken cancellation)
    {
        (keptIn, this.cancellation) = ((string?)setup["folder"], cancellation);
        experiment = Experiment
            .Load((string)setup["experiment"]!)
            .With(
                setup["settings"]!
                    .AsArray()
                    .GetValues<string>()
                    .Select(text => Assignment.FromArgument(text, "--set", Environment.CurrentDirectory))
            )
            .Under(new HostedLaw(setup["law"]!).Declare() with { Create = road => agent = new Agent(road) });
        if (!experiment.Get(Keys.Plant).RunsScenario)
        {
            throw experiment.Error(Keys.Plant, "an environment needs the plant 'sumo'");
        }
    }

    /// <summary>Checks the experiment and tells its layout, without starting SUMO.</summary>
    public Message Describe()
    {
        using ISimulation simulation = RunSession.Prepare(experiment, new RunOptions { Folder = "" }, []);
        return new Message(agent.Frames.Layout(experiment.Get(Keys.Seed)));
    }

    /// <summary>Starts a run, and takes it to the start of control.</summary>
    public Message Reset(int seed)
    {
        Dispose();
        Experiment seeded = experiment.With(Keys.Seed, $"{seed}");
        scratch = keptIn is null ? new ScratchFolder() : null;
        var options = new RunOptions
        {
            Folder = "",
            KeepsTables = keptIn is not null,
            HasClient = true,
            Cancellation = cancellation,
        };
        run = ResultFolder.Use(
            scratch?.Path,
            () => keptIn!,
            seeded.RunName,
            folder => RunSession.Open(seeded, options with { Folder = folder })
        );
        while (run.Simulation.TimeMs < run.Simulation.Controller.StartMs && !run.Simulation.IsDone)
        {
            run.Step();
        }

        if (run.Simulation.IsDone)
        {
            Dispose();
            throw seeded.Error(Keys.Start, "the run ends before control starts, so an agent has nothing to do");
        }

        return new Message(agent.Frames.Layout(seed), StateOf(run.Simulation).ToArray());
    }

    /// <summary>Issues the same commands in each of some control periods.</summary>
    public Message Step(byte[] commands, int periods)
    {
        if (run is not { Result: null, Simulation: var simulation })
        {
            throw new InputException("no episode is under way. Call reset.");
        }

        agent.Hold(MemoryMarshal.Cast<byte, double>(commands).ToArray());
        for (int left = periods; left > 0 && !simulation.IsDone; left--)
        {
            run.Step();
            agent.Frames.RememberIssued();

            // A forecast keeps the commands that later ones need, so it is made in every period, as for any law.
            if (left > 1 && !simulation.Controller.Law.SeesCars)
            {
                _ = StateOf(simulation);
            }
        }

        var answer = new Message([], StateOf(simulation).ToArray());
        if (simulation.IsDone)
        {
            StoredRun result = run.Finish();
            answer.Head["metrics"] = new JsonObject(
                from metric in result.Summary.Metrics
                where metric.Value is not null
                select KeyValuePair.Create<string, JsonNode?>(metric.Key, metric.Value)
            );
            answer.Head["warnings"] = Message.ListOf(result.Summary.Warnings);
            if (keptIn is not null)
            {
                answer.Head["folder"] = result.Folder;
            }

            Dispose();
        }

        return answer;
    }

    /// <summary>Ends the episode that is under way, if any.</summary>
    public void Dispose()
    {
        run?.Abandon();
        scratch?.Dispose();
        (run, scratch) = (null, null);
    }

    private ReadOnlySpan<byte> StateOf(ISimulation simulation) =>
        agent.Frames.State(Clock.Seconds(simulation.TimeMs), simulation.Vehicles!.Loop.Horizon);

    /// <summary>Repeats the last action. Cars come and go meanwhile, so each one's value is kept by its id.</summary>
    private sealed class Agent(RoadView road) : IRoadLaw
    {
        private double[] values = [];
        private Dictionary<string, double> byCar = [];

        /// <summary>The lanes are shown on board too, for the reward.</summary>
        public LawFrames Frames { get; } = new(road, road.Lanes);

        public void Hold(double[] commands) =>
            (values, byCar) = (commands, road.Cars.Views.ToArray().Select(car => car.Id).Zip(commands).ToDictionary());

        public void Compute() =>
            Frames.ApplyCommands(
                road.Settings.Law.SeesCars
                    ? Array.ConvertAll(road.Cars.Views.ToArray(), car => byCar.GetValueOrDefault(car.Id, double.NaN))
                    : values
            );
    }
}
