using System.Collections.Concurrent;
using ArzCoSim.Studies.Runs;
using NLog;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>How a sweep is carried out. None of it changes a result.</summary>
internal sealed record SweepOptions
{
    public required string Folder { get; init; }

    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether finished runs are made again, and a folder with other things in it is used.</summary>
    public bool Overwrite { get; init; }

    /// <summary>The command that makes a Slurm node run its share; null runs the sweep here.</summary>
    public IReadOnlyList<string>? SlurmWorker { get; init; }

    /// <summary>Called with the runs done and the runs to do. A run under way counts in part.</summary>
    public Action<double, double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>Runs what a plan still lacks. A run is finished when its summary says so, which survives any interruption.</summary>
internal static class Sweep
{
    private const string LockName = ".lock";

    /// <summary>Written out, because NLog cannot find a class's name in the wheel's native code.</summary>
    public const string LoggerName = "ArzCoSim.Studies.Sweeps.Sweep";

    private static readonly Logger Log = LogManager.GetLogger(LoggerName);

    public static SweepResults Execute(SweepPlan plan, SweepOptions options)
    {
        string folder = options.Folder;
        ResultFolder.RequireFree(
            folder,
            options.Overwrite
                || File.Exists(Path.Combine(folder, LockName))
                || File.Exists(Path.Combine(folder, SweepIndex.FileName))
        );
        ResultFolder.Create(folder);
        using FileStream held = Lock(folder);
        WriteIndex(plan.Index, folder);
        SlurmSweep? slurm = options.SlurmWorker is { } worker ? new SlurmSweep(plan.Experiment, options, worker) : null;
        slurm?.AwaitEarlierJobs();

        List<PlannedRun> all = plan.Runs,
            pending = all.FindAll(run => options.Overwrite || Finished(folder, run.Entry.Folder) is null);
        Log.Info(
            "{0} runs{1}",
            all.Count,
            pending.Count < all.Count ? $", of which {all.Count - pending.Count} are already finished" : ""
        );
        pending.ForEach(run => Forget(Path.Combine(folder, run.Entry.Folder, RunSummary.FileName)));
        try
        {
            if (slurm is null)
            {
                RunHere(pending, options);
            }
            else
            {
                slurm.Run(pending);
            }
        }
        finally
        {
            SweepTables.Write(SweepResults.Load(folder));
        }

        return SweepResults.Load(folder);
    }

    /// <summary>Makes one run. Its failure is in its summary, and is no reason to stop the others.</summary>
    public static void RunOne(
        string sweepFolder,
        Experiment experiment,
        string runFolder,
        string? predictorFolder,
        Action<double, double>? progress,
        CancellationToken cancellation
    )
    {
        try
        {
            if (predictorFolder is not null && Finished(sweepFolder, predictorFolder) is { } predictor)
            {
                experiment = MatchedGap.From(predictor, experiment);
            }

            RunSession.Execute(
                experiment,
                new RunOptions
                {
                    Folder = Path.Combine(sweepFolder, runFolder),
                    Overwrite = true,
                    Progress = progress,
                    Cancellation = cancellation,
                }
            );
        }
        catch (Exception error) when (error is InputException or RunFailedException or IOException)
        {
            Log.Warn("{0} failed: {1}", runFolder, error.Message);
        }
    }

    public static StoredRun? Finished(string sweepFolder, string runFolder) =>
        SweepResults.TryOpen(sweepFolder, runFolder) is { Summary.Status: RunStatus.Completed } run ? run : null;

    private static void Forget(string summary)
    {
        if (File.Exists(summary))
        {
            HeldFile.Delete(summary);
        }
    }

    private static FileStream Lock(string folder)
    {
        try
        {
            return new FileStream(
                Path.Combine(folder, LockName),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException) when (File.Exists(Path.Combine(folder, LockName)))
        {
            throw new InputException($"{folder}: another sweep is running in this folder.");
        }
    }

    // The tables of a different sweep are moved aside, not overwritten.
    private static void WriteIndex(SweepIndex index, string folder)
    {
        string path = Path.Combine(folder, SweepIndex.FileName);
        if (
            File.Exists(path)
            && !SweepIndex
                .Load(folder)
                .Runs.Select(run => run.Folder)
                .SequenceEqual(index.Runs.Select(run => run.Folder))
        )
        {
            string earlier = ResultFolder.ClaimNew(folder, "earlier");
            foreach (
                string name in SweepTables
                    .FileNames.Concat([ResultFolder.Report, ResultFolder.Figures, SweepIndex.FileName])
                    .Where(name => Path.Exists(Path.Combine(folder, name)))
            )
            {
                string old = Path.Combine(folder, name);
                HeldFile.Await(old, () => Directory.Move(old, Path.Combine(earlier, name)));
            }

            Log.Info("The settings or input files have changed. The earlier tables are now in {0}", earlier);
        }

        StoredJson.Save(path, index, StoredJson.Default.SweepIndex);
    }

    private static void RunHere(List<PlannedRun> pending, SweepOptions options)
    {
        var queue = new ConcurrentQueue<PlannedRun>(pending);
        double[] done = new double[Math.Min(options.Jobs, pending.Count)];
        Task.WhenAll(
                Enumerable
                    .Range(0, done.Length)
                    .Select(job => Task.Factory.StartNew(() => Work(job), TaskCreationOptions.LongRunning))
            )
            .GetAwaiter()
            .GetResult();

        void Work(int job)
        {
            for (int whole = 0; queue.TryDequeue(out PlannedRun? run); Report(job, ++whole))
            {
                options.Cancellation.ThrowIfCancellationRequested();
                RunOne(
                    options.Folder,
                    run.Experiment,
                    run.Entry.Folder,
                    run.PredictorFolder,
                    (time, duration) => Report(job, whole + (time / duration)),
                    options.Cancellation
                );
            }
        }

        void Report(int job, double runs)
        {
            done[job] = runs;
            options.Progress?.Invoke(done.Sum(), pending.Count);
        }
    }
}
