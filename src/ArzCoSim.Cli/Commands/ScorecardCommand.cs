using System.CommandLine;
using ArzCoSim.Input;
using ArzCoSim.Laws;
using ArzCoSim.Reports;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Scorecards;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Cli.Commands;

internal static class ScorecardCommand
{
    public static Command Create(Invocation context)
    {
        var laws = new Option<string>("--laws")
        {
            Description = "Built-in laws, or your own as FILE.py:NAME",
            HelpName = "A,B,...",
            DefaultValueFactory = _ =>
                string.Join(',', LawRegistry.All.Where(law => law.Acts && !law.AwaitsClient).Select(law => law.Name)),
        };
        var cases = new Option<string>("--cases")
        {
            Description = "The cases to run",
            HelpName = "A,B,...",
            DefaultValueFactory = _ => string.Join(',', Suite.Cases),
        };
        var drives = new Option<string?>("--drives")
        {
            Description = "A folder of recorded drives, for the leaders to follow in place of the synthetic ones",
            HelpName = "DIR",
        };
        var command = new Command(
            "scorecard",
            "Score laws against no control in a fixed suite of cases. The same command resumes it."
        )
        {
            laws,
            cases,
            drives,
        };
        var shared = new SweepArguments(command, context, hasSource: false);
        command.SetAction(parsed =>
        {
            List<Assignment> settings = shared.Input.Settings(parsed);
            var plan = new ScorecardPlan(
                parsed.GetValue(drives) is { } folder ? new RecordedDrives(folder) : null,
                context.Cancellation
            );
            Axis named = Axis.FromArgument($"{Keys.Law.Name}={parsed.GetValue(laws)}", "--laws:");
            foreach (string name in Suite.Select(Axis.FromArgument($"case={parsed.GetValue(cases)}", "--cases:")))
            {
                Experiment experiment = Experiment.Load(Suite.ExperimentName(name));
                List<Node> names =
                [
                    .. named.Values.Select(value => context.LawFiles.Admit(ref experiment, named.Key, value)),
                ];
                experiment = shared.Input.Apply(parsed, experiment, Suite.SettingsFor(experiment, settings));
                plan.Add(name, experiment, named with { Values = names });
            }

            return shared.Execute(
                parsed,
                plan.ToSweep(context.CommandLine, Suite.Changes(settings, context.SumoArguments)),
                command.Name,
                Judge
            );
        });
        return command;
    }

    private static Findings Judge(SweepResults results)
    {
        var card = new Scorecard(results);
        ScorecardTables.Write(card);
        return ScorecardFindings.Of(card);
    }
}
