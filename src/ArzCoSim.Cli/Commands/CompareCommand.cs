using System.CommandLine;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Invocation context)
    {
        var laws = new Option<string>("--laws")
        {
            Description = "From none, fixed, matched, uncompensated, predictor, follower-stopper, pi-saturation",
            HelpName = "A,B,...",
            DefaultValueFactory = _ => "none,uncompensated,predictor,matched",
        };
        var command = new Command("compare", "Run several laws on the same seeds, and show them side by side.")
        {
            laws,
        };
        var shared = new SweepArguments(command, context);
        command.SetAction(parsed =>
            shared.Execute(parsed, _ => [Axis.FromArgument($"{Keys.Law.Name}={parsed.GetValue(laws)}", "--laws:")])
        );
        return command;
    }
}
