using ArzCoSim.Control;
using ArzCoSim.Input;
using ArzCoSim.Laws;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>A run of a sweep, ready to start.</summary>
/// <param name="Entry">Its place in the sweep.</param>
/// <param name="Experiment">Its settings.</param>
/// <param name="PredictorFolder">For <c>matched</c>, where the sweep would keep the predictor's run on the same seed.</param>
internal sealed record PlannedRun(SweepEntry Entry, Experiment Experiment, string? PredictorFolder);

/// <summary>Every combination of the axes' values on every seed, each checked before the first run starts.</summary>
internal sealed class SweepPlan
{
    public const int MostRuns = 100_000;

    private readonly Fingerprints fingerprints = new();
    private readonly List<PlannedRun> runs = [];
    private readonly IReadOnlyList<Axis> axes;

    /// <summary>Runs of several plans as one sweep. The first run's experiment has the keys for Slurm.</summary>
    public SweepPlan(List<PlannedRun> runs, SweepIndex index) =>
        (this.runs, Index, Experiment, axes) = (runs, index, runs[0].Experiment, []);

    public SweepPlan(
        Experiment experiment,
        IReadOnlyList<Axis> axes,
        string command,
        CancellationToken cancellation,
        Fingerprints? known = null
    )
    {
        (Experiment, this.axes, fingerprints) = (experiment, axes, known ?? fingerprints);
        Check(axes, experiment.Get(Keys.Seeds));
        List<Node?[]> cells = Combinations(axes);
        cells.ForEach(cell => Add(cell, isBaseline: false, cancellation));

        // A delay margin is measured against uncontrolled traffic, on which the link and the law's keys have no relevance.
        bool hasNone = runs.Exists(run => !run.Experiment.Law.Acts);
        if (!hasNone && axes.Any(axis => IsDelay(axis.Key.Value)))
        {
            foreach (
                Node?[] cell in cells
                    .Select(cell =>
                        cell.Select((value, i) => KeyRelevance.OnUncontrolledTraffic(axes[i].Key.Value) ? value : null)
                            .ToArray()
                    )
                    .DistinctBy(cell => string.Join('\n', cell.Select(Label)))
            )
            {
                Add(cell, isBaseline: true, cancellation);
            }
        }

        Index = new SweepIndex(
            StoredJson.FormatVersion,
            experiment.Name,
            command,
            [.. axes.Select(axis => new AxisFacts(axis.Key.Value, [.. axis.Values.Select(Axis.Label)]))],
            [.. runs.Select(run => run.Entry)]
        );
    }

    public Experiment Experiment { get; }

    public SweepIndex Index { get; }

    /// <summary>Each folder once, and <c>matched</c> last, so that it can read the predictor's gap.</summary>
    public List<PlannedRun> Runs =>
        [.. runs.DistinctBy(run => run.Entry.Folder).OrderBy(run => run.PredictorFolder is not null)];

    public static bool IsDelay(string key) =>
        key == Keys.Delay.Name || key == Keys.Downlink.Delay.Name || key == Keys.Uplink.Delay.Name;

    private static string? Label(Node? value) => value is null ? null : Axis.Label(value);

    private static void Check(IReadOnlyList<Axis> axes, int seeds)
    {
        foreach (Axis axis in axes)
        {
            string key = axis.Key.Value;
            string? fault =
                key == Keys.Seed.Name ? "seeds are paired across the sweep: use --seeds N, and --set seed=FIRST"
                : Keys.Find(key) is { } known && Keys.IsAboutSweeps(known)
                    ? $"{key} does not change a run, so it cannot be varied"
                : axes.Count(other => other.Key.Value == key) > 1 ? $"{key} is varied twice"
                : axis.Values.Count == 0 ? "there is no value to try"
                : axis.Values.CountBy(Axis.Label).FirstOrDefault(value => value.Value > 1).Key is { } twice
                    ? $"{Spelling.Quote(twice)} is listed twice"
                : null;
            if (fault is not null)
            {
                throw axis.Key.Error(fault);
            }
        }

        double count = axes.Aggregate((double)seeds, (product, axis) => product * axis.Values.Count);
        if (count > MostRuns)
        {
            throw new InputException(
                $"the sweep would have {count:0} runs; the limit is {MostRuns}. Split it, or use fewer values or seeds."
            );
        }
    }

    private static List<Node?[]> Combinations(IReadOnlyList<Axis> axes) =>
        axes.Aggregate<Axis, List<Node?[]>>(
            [
                [],
            ],
            (cells, axis) => [.. cells.SelectMany(cell => axis.Values.Select(value => (Node?[])[.. cell, value]))]
        );

    private void Add(Node?[] cell, bool isBaseline, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Experiment asked = isBaseline ? At(cell).Under(Baselines.None) : At(cell);
        if (asked.Get(Keys.Seed) != Experiment.Get(Keys.Seed))
        {
            throw asked.Error(Keys.Seed, "seeds are paired across the sweep: use --seeds N, and --set seed=FIRST");
        }

        string inputs = fingerprints.OfInputs(asked);
        Case own = CaseOf(cell, asked.Law, inputs);
        Case? predictor = MatchedGap.IsNeeded(asked) ? CaseOf(cell, MatchedGap.PredictorOf(asked).Law, inputs) : null;
        string?[] labels = [.. cell.Select(Label)];
        string parent = isBaseline ? "baselines" : "runs";
        foreach (int seed in Enumerable.Range(Experiment.Get(Keys.Seed), Experiment.Get(Keys.Seeds)))
        {
            var entry = new SweepEntry(labels, seed, $"{parent}/{own.FolderName(seed)}", isBaseline);
            runs.Add(
                new PlannedRun(entry, own.On(seed), predictor is null ? null : $"{parent}/{predictor.FolderName(seed)}")
            );
        }
    }

    private Experiment At(IEnumerable<Node?> cell) =>
        Experiment.With(
            cell.Zip(axes)
                .Where(pair => pair.First is not null)
                .Select(pair => new Assignment(pair.Second.Key, pair.First!))
        );

    // Cells that differ only in keys with no bearing on the law share one run, made at the first value of those keys.
    private Case CaseOf(Node?[] cell, Law law, string inputs)
    {
        Node?[] shared = [.. cell];
        List<string> labels = [];
        foreach ((int i, Axis axis) in axes.Index().Where(each => cell[each.Index] is not null))
        {
            if (KeyRelevance.OnRun(axis.Key.Value, law))
            {
                labels.Add(axis.Key.Value == Keys.Law.Name ? law.Name : Axis.Label(cell[i]!));
            }
            else
            {
                shared[i] = axis.Values[0];
            }
        }

        Experiment settings = At(shared).Under(law);
        bool isOwnCell = shared.SequenceEqual(cell, ReferenceEqualityComparer.Instance);
        return new Case(
            settings,
            ResultFolder.Slug(string.Join('_', labels.DefaultIfEmpty(law.Name))),
            (isOwnCell ? inputs : fingerprints.OfInputs(settings)) + law.Fingerprint
        );
    }

    /// <summary>The runs of one cell, but for their seeds.</summary>
    private sealed record Case(Experiment Settings, string Label, string Inputs)
    {
        public Experiment On(int seed) => Settings.With(Keys.Seed, $"{seed}");

        // The fingerprint in the name means that a changed run gets a new folder, and the old one stays.
        public string FolderName(int seed) => $"{Label}-seed{seed}-{Fingerprints.Short(Inputs + On(seed).ToYaml())}";
    }
}
