using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>One combination of a sweep's values, with its completed runs by seed.</summary>
internal sealed record SweepCell(IReadOnlyList<string?> Values, SortedDictionary<int, StoredRun> Runs)
{
    public string Label => string.Join(", ", Values.OfType<string>().DefaultIfEmpty("none"));

    /// <summary>The label with its keys and units, for a sentence.</summary>
    public string Description
    {
        get => field ?? Label;
        init;
    }

    /// <summary>Its planned runs that did not complete: the summary of each, or null for one that has none.</summary>
    public IReadOnlyList<RunSummary?> Incomplete { get; init; } = [];

    public int Unfinished => Incomplete.Count;

    public string? Law => AnySummary?.Law;

    /// <summary>Null if none of its runs has ended.</summary>
    public LawTraits? Traits => AnySummary?.Traits;

    public bool IsUncontrolled => Traits is { Acts: false };

    /// <summary>The measure of calm: the waves, or the speed std in a folder from before they were scored.</summary>
    public Metric Lead => Difference(MetricSet.Waves) is null ? MetricSet.SpeedStd : MetricSet.Waves;

    /// <summary>What it is compared with, seed by seed: uncontrolled traffic if the sweep has it, else the first cell.</summary>
    public SweepCell? Reference { get; set; }

    private RunSummary? AnySummary =>
        Runs.Values.FirstOrDefault()?.Summary ?? Incomplete.OfType<RunSummary>().FirstOrDefault();

    /// <summary>Whether the metric means something on its road, and is not a rare count that stayed at zero.</summary>
    public bool IsRelevant(Metric metric) =>
        (AnySummary?.Road.IsRelevant(metric) ?? true)
        && (!metric.IsRare || Mean(metric)?.Mean > 0 || Reference?.Mean(metric)?.Mean > 0);

    public Estimate? Mean(string metric) => Estimate.Of(Runs.Values.Select(run => run[metric]).OfType<double>());

    /// <summary>The paired differences from a multiple of the reference.</summary>
    public Estimate? Difference(string metric, double timesReference = 1) =>
        Estimate.Of(Pairs(metric).Select(pair => pair.Own - (timesReference * pair.Reference)));

    /// <summary>The paired rises in spacing beyond what a higher speed explains, m.</summary>
    /// <remarks>At a given time gap, spacing grows in proportion to speed at most.</remarks>
    public Estimate? ExcessSpacing() =>
        Estimate.Of(
            (
                from run in Runs
                let other = Reference?.Runs.GetValueOrDefault(run.Key)
                let faster = run.Value[MetricSet.SpeedMean] / other?[MetricSet.SpeedMean]
                select run.Value[MetricSet.Spacing]
                    - (other?[MetricSet.Spacing] * (faster is > 1 and < double.PositiveInfinity ? faster : 1))
            ).OfType<double>()
        );

    /// <summary>The mean over the reference's mean, on the seeds that both completed.</summary>
    public double? Ratio(string metric) =>
        Pairs(metric).Sum(pair => pair.Reference) is not 0 and var reference
            ? Pairs(metric).Sum(pair => pair.Own) / reference
            : null;

    /// <summary>The reference's mean on the seeds that both completed, of which there must be one.</summary>
    public double ReferenceMean(string metric) => Pairs(metric).Average(pair => pair.Reference);

    private IEnumerable<(double Own, double Reference)> Pairs(string metric) =>
        from run in Runs
        let other = Reference?.Runs.GetValueOrDefault(run.Key)?[metric]
        where run.Value[metric] is not null && other is not null
        select (run.Value[metric]!.Value, other!.Value);
}

/// <summary>A sweep's folder, read back.</summary>
internal sealed class SweepResults
{
    private SweepResults(string folder)
    {
        Folder = folder;
        Index = SweepIndex.Load(folder);
        Runs = [.. Index.Runs.Select(entry => (entry, TryOpen(folder, entry.Folder)))];
        Cells = Group(isBaseline: false);
        Baselines = Group(isBaseline: true);
        int lawAxis = AxisOf(Keys.Law.Name);
        var uncontrolled = Baselines.Concat(Cells.Where(cell => lawAxis >= 0 && cell.IsUncontrolled)).ToList();
        foreach (SweepCell cell in Cells)
        {
            SweepCell? reference =
                uncontrolled.Count == 0
                    ? Cells[0]
                    : uncontrolled.Find(other =>
                        other
                            .Values.Index()
                            .All(value =>
                                value.Index == lawAxis || value.Item is null || value.Item == cell.Values[value.Index]
                            )
                    );
            cell.Reference = ReferenceEquals(reference, cell) ? null : reference;
        }
    }

    public string Folder { get; }

    public SweepIndex Index { get; }

    /// <summary>Every planned run. One that has no summary has not ended.</summary>
    public List<(SweepEntry Entry, StoredRun? Run)> Runs { get; }

    public List<SweepCell> Cells { get; }

    public List<SweepCell> Baselines { get; }

    public int Unfinished => Runs.Count(each => each.Run?.Summary.Status != RunStatus.Completed);

    public bool IsComparison => Index.Axes is [{ } only] && only.Key == Keys.Law.Name;

    /// <summary>The waves, if every completed run has them, or else the speed std.</summary>
    public Metric Lead =>
        Cells
            .Concat(Baselines)
            .SelectMany(cell => cell.Runs.Values)
            .All(run => run.Summary.Metrics.ContainsKey(MetricSet.Waves))
            ? MetricSet.Waves
            : MetricSet.SpeedStd;

    public List<string> MetricNames =>
        [.. Runs.SelectMany(each => each.Run?.Summary.Metrics.Keys ?? Enumerable.Empty<string>()).Distinct()];

    public static SweepResults Load(string folder) => new(folder);

    public static StoredRun? TryOpen(string sweepFolder, string runFolder)
    {
        try
        {
            string folder = Path.Combine(sweepFolder, runFolder);
            return File.Exists(Path.Combine(folder, RunSummary.FileName)) ? StoredRun.Open(folder) : null;
        }
        catch (InputException)
        {
            // A damaged summary counts as none, so the run is made again.
            return null;
        }
    }

    public int AxisOf(string key) => Index.Axes.ToList().FindIndex(axis => axis.Key == key);

    private List<SweepCell> Group(bool isBaseline) =>
        [
            .. Runs.Where(each => each.Entry.IsBaseline == isBaseline)
                .GroupBy(each => string.Join('\n', each.Entry.Values))
                .Select(cell => new SweepCell(
                    cell.First().Entry.Values,
                    new(
                        cell.Where(each => each.Run?.Summary.Status == RunStatus.Completed)
                            .ToDictionary(each => each.Entry.Seed, each => each.Run!)
                    )
                )
                {
                    Description = Index.Describe(cell.First().Entry.Values),
                    Incomplete =
                    [
                        .. cell.Select(each => each.Run?.Summary)
                            .Where(summary => summary?.Status != RunStatus.Completed),
                    ],
                }),
        ];
}
