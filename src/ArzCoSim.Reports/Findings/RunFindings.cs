using ArzCoSim.Laws;
using ArzCoSim.Metrics;
using ArzCoSim.Reports.Stored;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Reports;

/// <summary>What one run can say: how the scored time differs from the time just before control.</summary>
internal static class RunFindings
{
    private const double Before = 100; // s
    private const double Noticeable = 0.1;

    public static Findings Of(StoredRun run, List<SeriesPoint> series)
    {
        RunSummary summary = run.Summary;
        List<string> warnings = [.. summary.Warnings];
        if (PlantRegistry.Find(summary.Plant) is { RunsScenario: true } && summary.Traits.Acts)
        {
            string remedy =
                IsClients(run)
                    ? "Run the same seeds with controller.law: none, or give your law to arzcosim.compare in Python."
                : LawName.IsForeign(summary.Law) ? "A comparison of this law with 'none' can."
                : "'arzcosim compare' can.";
            warnings.Add(
                $"This is a single seed with no uncontrolled run beside it, so it cannot show that control caused a change. {remedy}"
            );
        }

        Metric[] shown =
        [
            .. MetricSet.Catalogue.Where(metric =>
                metric.Standing >= Standing.Shown
                && summary.Road.IsRelevant(metric)
                && (metric.IsRare ? run[metric] > 0 : run[metric] is not null)
            ),
        ];
        return new Findings(
            [
                summary.Status == RunStatus.Completed
                    ? Answer(run, series)
                    : $"The run did not complete. It ended as {summary.Status} at {summary.SimulatedS} s: {summary.Error}",
                .. FailSafeUse.Of([run]) is { Leans: true } use
                    ? [$"The law leaned on the fail-safe: {use.Size}."]
                    : (string[])[],
                .. RecoveryFindings.Of(Verdicts.Named(summary.Law), [run]),
            ],
            [
                new FindingTable(
                    [.. shown.Select(Overview.Heading)],
                    [
                        [.. shown.Select(metric => Shown(run, metric))],
                    ]
                ),
            ],
            warnings
        )
        {
            Setting = Setting.Of([run]),
        };
    }

    private static bool IsClients(StoredRun run) => run.Summary.Law == External.Law.Name;

    // The first release let a client act before the start that it stored.
    private static double TrueStart(StoredRun run)
    {
        double start = run.Summary.Control.StartS;
        if (IsClients(run))
        {
            StoredTable.ForEach(Path.Combine(run.Folder, RunFolder.Commands), row =>
                start = Math.Min(start, row.Number("issued_s"))
            );
        }

        return start;
    }

    // One run's counts are whole numbers.
    private static string Shown(StoredRun run, Metric metric) =>
        metric.Unit.Length > 0 ? metric.Format(run[metric]) : $"{run[metric]:0.###}";

    private static string Answer(StoredRun run, List<SeriesPoint> series)
    {
        if ((run[MetricSet.SpeedStd], run[MetricSet.SpeedMean]) is not ({ } std, { } mean))
        {
            return "No vehicle was on the stretch in the scored time.";
        }

        double start = TrueStart(run);
        List<SeriesPoint> before = series.FindAll(point =>
            point.Time > start - Before && point.Time <= start && double.IsFinite(point.SpeedStd)
        );

        // The first moments show how the vehicles were placed, not what the traffic does by itself.
        bool isFromTheBegin = start == 0 || (IsClients(run) && start < Before);
        string subject = run.Summary.Traits.Acts ? $"Under {Verdicts.Named(run.Summary.Law)}" : "Without control";
        string waves = run[MetricSet.Waves] is { } rms ? $"the waves were {rms:0.00} m/s" : "";
        if (!run.Summary.Traits.Acts || before.Count == 0 || isFromTheBegin || start > run.Summary.Control.MeasureFromS)
        {
            return $"{subject}, {(waves.Length > 0 ? $"{waves} and " : "")}the speed std was {std:0.00} m/s, at a mean speed of {mean:0.00} m/s.";
        }

        // The variance within each instant plus that between instants, as the metric has it.
        double earlierMean = before.Average(point => point.SpeedMean);
        double earlier = Math.Sqrt(
            before.Average(point => Math.Pow(point.SpeedStd, 2) + Math.Pow(point.SpeedMean - earlierMean, 2))
        );
        string change =
            std < (1 - Noticeable) * earlier ? "calmer than"
            : std > (1 + Noticeable) * earlier ? "rougher than"
            : "about as rough as";
        return $"{subject}, {(waves.Length > 0 ? $"{waves}, and " : "")}the traffic was {change} just before control started.\n"
            + $"The speed std went from {earlier:0.00} to {std:0.00} m/s, and the mean speed from {earlierMean:0.00} to {mean:0.00} m/s.";
    }
}
