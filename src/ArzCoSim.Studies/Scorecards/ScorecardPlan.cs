using ArzCoSim.Control;
using ArzCoSim.Laws;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Studies.Scorecards;

/// <summary>Plans a scorecard as one sweep over its cases and its laws, with no control beside them.</summary>
/// <param name="drives">What the leaders follow in place of the synthetic drives, if anything.</param>
/// <param name="cancellation">Ends the planning.</param>
internal sealed class ScorecardPlan(RecordedDrives? drives, CancellationToken cancellation)
{
    private const string Name = "scorecard";

    private readonly Fingerprints fingerprints = new();
    private readonly List<PlannedRun> runs = [];
    private readonly List<CaseFacts> cases = [];

    /// <param name="name">A case of the suite.</param>
    /// <param name="experiment">Its file, with the user's settings and laws.</param>
    /// <param name="laws">The names of the laws to score.</param>
    public void Add(string name, Experiment experiment, Axis laws)
    {
        Law[] withBaseline =
        [
            .. laws
                .Values.Select(law => experiment.With([new Assignment(laws.Key, law)]).Law)
                .Prepend(Baselines.None)
                .Distinct(),
        ];
        if (withBaseline.Length == 1)
        {
            throw laws.Key.Error("every law is scored against 'none', so name another");
        }

        string[] files = drives?.For(experiment) ?? [];
        cases.Add(new CaseFacts(name, Suite.Description(name), [.. files.Select(file => Path.GetFileName(file))]));

        // The seeds take the drives in turn, and every drive gets one.
        experiment = experiment
            .With(Keys.Name, Name)
            .With(Keys.Seeds, $"{Math.Max(experiment.Get(Keys.Seeds), files.Length)}");
        Experiment[] turns =
            files.Length == 0 ? [experiment] : [.. files.Select(file => RecordedDrives.Behind(experiment, file))];
        foreach (Law law in withBaseline)
        {
            runs.AddRange(
                from turn in turns.Index()
                from run in new SweepPlan(Under(law, turn.Item), [], "", cancellation, fingerprints).Runs
                where (run.Entry.Seed - experiment.Get(Keys.Seed)) % turns.Length == turn.Index
                orderby run.Entry.Seed
                select run with
                {
                    Entry = run.Entry with { Values = [name, law.Name] },
                }
            );
        }
    }

    /// <param name="command">The command line, for the report.</param>
    /// <param name="settings">What the user set in the cases.</param>
    public SweepPlan ToSweep(string command, IReadOnlyList<string> settings)
    {
        AxisFacts[] axes =
        [
            new(ScorecardFacts.CaseAxis, [.. cases.Select(each => each.Name)]),
            new(Keys.Law.Name, [.. runs.Select(run => run.Entry.Values[1]!).Distinct()]),
        ];
        return new SweepPlan(
            runs,
            new SweepIndex(StoredJson.FormatVersion, Name, command, axes, [.. runs.Select(run => run.Entry)])
            {
                Scorecard = new ScorecardFacts(Suite.Version, Suite.Cases.Count, cases, settings),
            }
        );
    }

    // A run's folder follows from its settings. Without those that cannot move the traffic under a law, cases share it.
    private static Experiment Under(Law law, Experiment experiment)
    {
        experiment = law.UsesLink ? experiment : experiment.Without("link");
        return (law.GivesGaps ? experiment : experiment.With(Keys.GapLevels, "none")).Under(law);
    }
}
