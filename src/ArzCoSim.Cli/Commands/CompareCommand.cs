using System.CommandLine;
using ArzCoSim.Laws;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Cli.Commands;

internal static class CompareCommand
{
    private const string UsualLaws = "none,uncompensated,predictor,matched";

    public static Command Create(Invocation context)
    {
        var laws = new Option<string>("--laws")
        {
            Description =
                $"From {string.Join(", ", LawRegistry.All.Where(law => !law.AwaitsClient).Select(law => law.Name))}, or your own as FILE.py:NAME"
                + $" [default: {UsualLaws}, and {GapPlanner.Law.Name} where the cars are fitted]",
            HelpName = "A,B,...",
        };
        var command = new Command("compare", "Run several laws on the same seeds, and show them side by side.")
        {
            laws,
        };
        var shared = new SweepArguments(command, context);
        command.SetAction(parsed =>
            parsed.GetValue(laws) is { } typed
                ? shared.Execute(parsed, [AxisOf(typed)], _ => [])
                : shared.Execute(parsed, [], experiment => [AxisOf(DefaultLaws(experiment))])
        );
        return command;
    }

    private static Axis AxisOf(string laws) => Axis.FromArgument($"{Keys.Law.Name}={laws}", "--laws:");

    private static string DefaultLaws(Experiment experiment)
    {
        using ISimulation simulation = RunSession.Prepare(
            experiment.Under(Baselines.None),
            new RunOptions { Folder = "" },
            []
        );
        return simulation is { Vehicles: not null, Controller.Model.Fleet.IsFitted: true }
            ? $"{UsualLaws},{GapPlanner.Law.Name}"
            : UsualLaws;
    }
}
