using ArzCoSim.Metrics;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Scorecards;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports.Tests;

/// <summary>A sweep's folder whose runs have chosen metrics, so that any outcome can be put to the wording.</summary>
internal sealed class MadeUpSweep(params string[] keys) : IDisposable
{
    private static readonly MetricSet Usual = new()
    {
        [MetricSet.Waves] = 2,
        [MetricSet.SpeedStd] = 3,
        [MetricSet.SpeedMean] = 5,
        [MetricSet.Flow] = 1200,
        [MetricSet.TotalTime] = 20_000,
        [MetricSet.ModelFuel] = 90,
        [MetricSet.SumoFuel] = 120,
        [MetricSet.Spacing] = 20,
        [MetricSet.HardBrakings] = 2,
        [MetricSet.EmergencyBrakings] = 0,
        [MetricSet.Collisions] = 0,
    };

    private readonly Sandbox sandbox = new();
    private readonly List<SweepEntry> entries = [];

    public string Folder => sandbox.Root;

    public int Seeds { get; init; } = 3;

    public ScorecardFacts Scorecard { get; init; }

    public bool IsPlatoon { get; init; }

    /// <summary>Whether the summaries are as the first release wrote them.</summary>
    public bool IsOld { get; init; }

    /// <summary>Adds a case. Its law is the value of that key; the changes read as "flow_vph=1100,1110,1120 collisions=0,1,0".</summary>
    public MadeUpSweep Add(string[] values, string changes = "", int failures = 0, bool usesLink = true)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            var metrics = new MetricSet();
            Usual.ToList().ForEach(metric => metrics.Add(metric.Key, metric.Value));
            foreach (
                string[] change in changes
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(text => text.Split('='))
            )
            {
                string[] bySeed = change[1].Split(',');
                metrics[change[0]] = double.Parse(bySeed[seed % bySeed.Length]);
            }

            foreach (
                Metric newer in IsOld
                    ?
                    [
                        MetricSet.Waves,
                        MetricSet.TotalTime,
                        MetricSet.ModelFuel,
                        MetricSet.Spacing,
                        MetricSet.HardBrakings,
                    ]
                    : (Metric[])[]
            )
            {
                metrics.Remove(newer);
            }

            string law = values[Array.IndexOf(keys, "controller.law")];
            bool acts = law != "none";
            entries.Add(new SweepEntry(values, seed + 1, $"runs/{entries.Count}", IsBaseline: false));
            Save(
                new RunSummary
                {
                    Status = seed < failures ? RunStatus.Failed : RunStatus.Completed,
                    Name = "made-up",
                    Plant = "sumo",
                    Law = law,
                    LawTraits = IsOld ? null : new LawTraits(acts, acts && usesLink, null),
                    Seed = seed + 1,
                    ArzcosimVersion = "",
                    Road = new RoadFacts(1000, !IsPlatoon, [], []) { HoldsPlatoon = IsPlatoon },
                    Control = new ControlFacts(0, 0, 0.5, 1.5, 0.8, 2.2),
                    Setting = IsOld ? null : new SettingFacts(4, true, 0.15),
                    Warnings = [],
                    Metrics = metrics,
                }
            );
        }

        return this;
    }

    public SweepResults Load()
    {
        AxisFacts[] axes =
        [
            .. keys.Select((key, i) => new AxisFacts(key, [.. entries.Select(entry => entry.Values[i]).Distinct()])),
        ];
        StoredJson.Save(
            sandbox[SweepIndex.FileName],
            new SweepIndex(1, "made-up", "", axes, entries) { Scorecard = Scorecard },
            StoredJson.Default.SweepIndex
        );
        return SweepResults.Load(Folder);
    }

    public void Dispose() => sandbox.Dispose();

    private void Save(RunSummary summary) =>
        StoredJson.Save(
            Path.Combine(Directory.CreateDirectory(sandbox[entries[^1].Folder]).FullName, RunSummary.FileName),
            summary,
            StoredJson.Default.RunSummary
        );
}
