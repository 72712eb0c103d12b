using ArzCoSim.Control;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.UserLaws;
using Google.Protobuf;

namespace ArzCoSim.Grpc.Engine;

/// <summary>A Gymnasium environment's runs, one after another. Its agent is an ordinary roadside law.</summary>
internal sealed class Episodes : IRoadLaw, IDisposable
{
    private readonly Lock turn = new();
    private readonly CancellationTokenSource closing = new();
    private readonly Experiment experiment;
    private readonly string? keptIn;
    private ScratchFolder? scratch;
    private RunSession? run;
    private LawFrames frames = null!;
    private ByteString commands = ByteString.Empty;

    public Episodes(Setup setup, HostedLaw agent)
    {
        keptIn = setup.Folder.Length > 0 ? setup.Folder : null;
        experiment = Experiment
            .Load(setup.Experiment)
            .With(setup.Settings.Select(text => Assignment.FromArgument(text, "--set", Environment.CurrentDirectory)))
            .Under(agent.Declare() with { Create = Attach });
        if (!experiment.Get(Keys.Plant).RunsScenario)
        {
            throw experiment.Error(Keys.Plant, "an environment needs the plant 'sumo'");
        }
    }

    /// <summary>Checks the experiment and tells its layout, without starting SUMO.</summary>
    public Observation Describe()
    {
        using ISimulation simulation = RunSession.Prepare(experiment, new RunOptions { Folder = "" }, []);
        return new Observation { Layout = frames.Layout(experiment.Get(Keys.Seed)).ToJsonString() };
    }

    /// <summary>Starts a run, and takes it to the start of control.</summary>
    public Observation Reset(int seed)
    {
        lock (turn)
        {
            EndRun();
            Experiment seeded = experiment.With(Keys.Seed, $"{seed}");
            scratch = keptIn is null ? new ScratchFolder() : null;
            var options = new RunOptions
            {
                Folder = "",
                KeepsTables = keptIn is not null,
                Cancellation = closing.Token,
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
                EndRun();
                throw seeded.Error(Keys.Start, "the run ends before control starts, so an agent has nothing to do");
            }

            Observation first = Observe(run);
            first.Layout = frames.Layout(seed).ToJsonString();
            return first;
        }
    }

    /// <summary>Issues the same commands in each of some control periods.</summary>
    public Observation Step(ByteString given, int periods)
    {
        lock (turn)
        {
            if (run is not { Result: null })
            {
                throw new InputException("no episode is under way. Call reset.");
            }

            commands = given;
            for (int left = periods; left > 0 && !run.Simulation.IsDone; left--)
            {
                run.Step();
                frames.RememberIssued();

                // A forecast keeps the commands that later ones need, so it is made in every period, as for any law.
                if (left > 1)
                {
                    _ = StateOf(run.Simulation);
                }
            }

            return Observe(run);
        }
    }

    public void Compute() => frames.Obey(commands.Span);

    public void Dispose()
    {
        closing.Cancel();
        lock (turn)
        {
            EndRun();
        }
    }

    private Episodes Attach(RoadView road)
    {
        frames = new LawFrames(road);
        return this;
    }

    private ReadOnlySpan<byte> StateOf(ISimulation simulation) =>
        frames.State(Clock.Seconds(simulation.TimeMs), simulation.Vehicles!.Loop.Horizon);

    private Observation Observe(RunSession current)
    {
        ISimulation simulation = current.Simulation;
        var seen = new Observation { State = ByteString.CopyFrom(StateOf(simulation)), Done = simulation.IsDone };
        if (seen.Done)
        {
            StoredRun result = current.Finish();
            seen.Metrics.Add(Wire.Write(result.Summary.Metrics));
            seen.Warnings.Add(result.Summary.Warnings);
            seen.Folder = keptIn is null ? "" : result.Folder;
            EndRun();
        }

        return seen;
    }

    private void EndRun()
    {
        run?.Abandon();
        scratch?.Dispose();
        (run, scratch) = (null, null);
    }
}
