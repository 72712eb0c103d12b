using ArzCoSim.Control;
using ArzCoSim.Identification;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Validation;

/// <summary>Where a study of several runs writes, and how it reports.</summary>
internal sealed record StudyOptions(
    string Folder,
    bool Overwrite,
    Action<double, double>? Progress,
    CancellationToken Cancellation
);

/// <summary>A run with a history of each lane that spans at least half of the stretch.</summary>
internal sealed record FieldHistoryRun(StoredRun Run, List<FieldHistory> Tapes)
{
    private const double MostTapedValues = 1e8;

    /// <summary>Makes several runs at once, each in its own folder under the study's.</summary>
    /// <param name="runs">The folder's name, the experiment, and its downlink's delay (s).</param>
    /// <param name="options">The study's folder.</param>
    public static FieldHistoryRun[] ExecuteAll(
        IReadOnlyList<(string Name, Experiment Experiment, double Delay)> runs,
        StudyOptions options
    )
    {
        double[] done = new double[runs.Count];
        using var cores = new SemaphoreSlim(Environment.ProcessorCount);
        return Task.WhenAll(
                runs.Select(
                    (run, i) =>
                        Task.Factory.StartNew(
                            () =>
                            {
                                cores.Wait(options.Cancellation);
                                try
                                {
                                    return Execute(
                                        run.Experiment,
                                        run.Delay,
                                        MostTapedValues / runs.Count,
                                        new RunOptions
                                        {
                                            Folder = Path.Combine(options.Folder, run.Name),
                                            Cancellation = options.Cancellation,
                                            Progress = (time, duration) =>
                                            {
                                                done[i] = time / duration;
                                                options.Progress?.Invoke(done.Sum(), done.Length);
                                            },
                                        }
                                    );
                                }
                                finally
                                {
                                    cores.Release();
                                }
                            },
                            TaskCreationOptions.LongRunning
                        )
                )
            )
            .GetAwaiter()
            .GetResult();
    }

    private static FieldHistoryRun Execute(Experiment experiment, double delay, double mostValues, RunOptions options)
    {
        List<(LaneController Lane, FieldHistory History)>? taped = null;
        StoredRun run = RunSession.Execute(experiment, options with { OnControlStep = Record });
        return new FieldHistoryRun(run, [.. taped!.Select(each => each.History)]);

        void Record(FieldController controller)
        {
            taped ??=
            [
                .. controller
                    .Lanes.Where(lane =>
                        2 * lane.Profile.Grid.Length >= controller.Lanes.Max(other => other.Profile.Grid.Length)
                    )
                    .Select(lane =>
                        (
                            lane,
                            new FieldHistory(
                                lane.Profile.Grid,
                                controller.Settings,
                                (int)Math.Round(delay / controller.Settings.Period)
                            )
                        )
                    ),
            ];
            taped.ForEach(each => each.History.Record(each.Lane));
            if (taped.Sum(each => (double)each.History.Frames.Count * each.History.Grid.Count) > mostValues)
            {
                throw new InputException(
                    "this study keeps its runs' fields in memory, and they are too many. Shorten the stretch or the duration, or use fewer seeds."
                );
            }
        }
    }
}
