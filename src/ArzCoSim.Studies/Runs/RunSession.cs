using System.Runtime.ExceptionServices;
using ArzCoSim.Control;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Scenarios;
using ArzCoSim.Studies.UserLaws;
using NLog;

namespace ArzCoSim.Studies.Runs;

/// <summary>One run from its checks to its summary. However it ends, the summary says how, and no SUMO is left.</summary>
internal sealed class RunSession : IDisposable
{
    private readonly Experiment experiment;
    private readonly RunOptions options;
    private readonly Warnings warnings;
    private readonly RunFolder folder;
    private readonly LawScope laws;
    private long? firstCommandMs;

    private RunSession(
        Experiment experiment,
        RunOptions options,
        Warnings warnings,
        ISimulation simulation,
        LawScope laws
    )
    {
        this.laws = laws;
        (this.experiment, this.options, this.warnings, Simulation) = (experiment, options, warnings, simulation);
        folder = new RunFolder(options);
        warnings.ToList().ForEach(Warn);
        warnings.Added += Warn;

        void Warn(string text) => folder.Log(LogLevel.Warn, text);
    }

    public ISimulation Simulation { get; }

    public string Folder => folder.Path;

    /// <summary>The summary, once the run has ended.</summary>
    public StoredRun? Result { get; private set; }

    private long StartMs => firstCommandMs ?? Simulation.Controller.StartMs;

    public static StoredRun Execute(Experiment experiment, RunOptions options)
    {
        using RunSession session = Open(experiment, options);
        while (!session.Simulation.IsDone)
        {
            session.Step();
        }

        return session.Finish();
    }

    /// <summary>Checks an experiment as a run would, without writing or starting anything.</summary>
    public static ISimulation Prepare(Experiment experiment, RunOptions options, Warnings warnings)
    {
        if (experiment.Law.AwaitsClient && !options.HasClient)
        {
            throw experiment.Error(
                Keys.Law,
                "an external law needs a gRPC client or a program that supplies it. For a Python law, give FILE.py:NAME in its place on the command line"
            );
        }

        _ = LawParameters.Read(experiment);
        return experiment.Get(Keys.Plant).Prepare(experiment, options, warnings);
    }

    public static RunSession Open(Experiment experiment, RunOptions options)
    {
        ResultFolder.RequireFree(options.Folder, options.Overwrite);
        experiment = MatchedGap.Find(experiment, options);
        var warnings = new Warnings();
        var laws = new LawScope();
        ISimulation simulation = Prepare(laws.Adopt(experiment, warnings, options.Cancellation), options, warnings);
        RunSession session;
        try
        {
            session = new RunSession(experiment, options, warnings, simulation, laws);
        }
        catch
        {
            simulation.Dispose();
            throw;
        }

        session.Guard(session.Start);
        return session;
    }

    public void Step(ExternalAction? action = null)
    {
        try
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Simulation.Step(action is null ? null : FromTheStartOfControl(action));
            options.Progress?.Invoke(Clock.Seconds(Simulation.TimeMs), Clock.Seconds(Simulation.Schedule.DurationMs));
        }
        catch (Exception error)
        {
            Abort(error);
        }
    }

    /// <summary>Ends the run. Before its duration is reached it counts as interrupted.</summary>
    public StoredRun Finish()
    {
        if (Result is null)
        {
            Guard(() =>
            {
                bool isDone = Simulation.IsDone;
                Simulation.Close(afterFault: !isDone);
                if (folder.CloseTables() is { } failure)
                {
                    throw failure;
                }

                End(
                    isDone ? RunStatus.Completed : RunStatus.Interrupted,
                    isDone ? null : "the run was closed before its end"
                );
            });
        }

        return Result!;
    }

    /// <summary>Ends and disposes the run for a caller that is leaving. A failure is in the summary only.</summary>
    public void Abandon()
    {
        try
        {
            Finish();
        }
        catch (Exception error) when (error is RunFailedException or OperationCanceledException)
        {
            // The caller is leaving for a reason of its own.
        }
        finally
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        laws.Dispose();
        Simulation.Dispose();
        folder.Dispose();
    }

    // A start that the user set holds for a client's law too. Left to us, control starts with its first command.
    private ExternalAction? FromTheStartOfControl(ExternalAction action)
    {
        if (Simulation.TimeMs >= StartMs)
        {
            return action;
        }

        if (experiment.Get(Keys.Start) is null)
        {
            firstCommandMs = Simulation.TimeMs;
            WriteSettings();
            return action;
        }

        warnings.Add($"The client's commands before controller.start ({Clock.Seconds(StartMs)} s) were not sent.");
        return null;
    }

    private void WriteSettings()
    {
        Experiment resolved = (Simulation.Schedule with { StartMs = StartMs }).Fix(experiment);
        resolved = resolved.Law.Matches is not null
            ? resolved
            : resolved.With(Keys.TimeGap, $"{Simulation.Controller.TimeGap} s");
        File.WriteAllText(folder.Combine(RunFolder.ExperimentFile), resolved.ToYaml());
    }

    private void Start()
    {
        WriteSettings();
        folder.Log(
            LogLevel.Info,
            $"Running {experiment.Name} under {Simulation.Controller.Law.Name}, seed {experiment.Get(Keys.Seed)}, "
                + $"on {Simulation.Road.LengthM:0} m for {Clock.Seconds(Simulation.Schedule.DurationMs)} s"
        );
        Simulation.Start(folder);
    }

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            Abort(error);
        }
    }

    private void Abort(Exception error)
    {
        // A signal may reach SUMO before it reaches us, so its death then is no failure.
        error =
            options.Cancellation.IsCancellationRequested
                ? new OperationCanceledException("the run was interrupted", options.Cancellation)
            : error is IOException or UnauthorizedAccessException
                ? new RunFailedException($"the results could not be written: {error.Message}", error)
            : error;
        try
        {
            Simulation.Close(afterFault: true);
        }
        catch (Exception second) when (second is RunFailedException or IOException)
        {
            folder.Log(LogLevel.Debug, $"While closing: {second.Message}");
        }

        Simulation.Dispose();
        folder.CloseTables();
        End(error is OperationCanceledException ? RunStatus.Interrupted : RunStatus.Failed, error.Message);
        Dispose();
        ExceptionDispatchInfo.Throw(error);
    }

    private void End(string status, string? cause)
    {
        MetricSet metrics = Simulation.Metrics();
        RecoveryFacts.Score(
            Simulation.Loan,
            Clock.Seconds(Simulation.Schedule.MeasureFromMs),
            Clock.Seconds(Simulation.TimeMs),
            metrics
        );
        ControllerSettings controller = Simulation.Controller;
        if (status == RunStatus.Completed)
        {
            ResultChecks.Review(metrics, controller, warnings);
        }

        folder.Log(
            cause is null ? LogLevel.Debug : LogLevel.Error,
            $"The run ended at {Clock.Seconds(Simulation.TimeMs)} s: {cause ?? status}"
        );
        var summary = new RunSummary
        {
            Status = status,
            Error = cause,
            Name = experiment.Name,
            Plant = experiment.Get(Keys.Plant).Name,
            Law = controller.Law.Name,
            LawTraits = LawTraits.Of(controller.Law),
            Seed = experiment.Get(Keys.Seed),
            ArzcosimVersion = StoredJson.ProductVersion,
            SumoVersion = Simulation.SumoVersion,
            SimulatedS = Clock.Seconds(Simulation.TimeMs),
            Road = Simulation.Road,
            Control = new ControlFacts(
                Clock.Seconds(StartMs),
                Clock.Seconds(Simulation.Schedule.MeasureFromMs),
                controller.Period,
                controller.TimeGap,
                controller.MinGap,
                controller.MaxGap
            ),
            Setting = new SettingFacts(
                Math.Round(Simulation.Link.NominalDelay, 3),
                Simulation.Link is { Uplink.IsPlainDelay: true, Downlink.IsPlainDelay: true },
                experiment.Get(Keys.AccShare),
                Path.GetFileName(experiment.Get(PlatoonScenario.Leader)),
                Simulation.Controller.Model.Fleet.IsQuickAcc,
                Simulation.Controller.Model.Fleet.IsFitted
            ),
            Loan = Simulation.Loan,
            Warnings = [.. warnings],
            Metrics = metrics,
        };
        StoredJson.Save(folder.Combine(RunSummary.FileName), summary, StoredJson.Default.RunSummary);
        Result = new StoredRun(folder.Path, summary);
    }
}
