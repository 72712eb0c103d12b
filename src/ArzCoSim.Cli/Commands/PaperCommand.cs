using System.CommandLine;
using ArzCoSim.Reports;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Cli.Commands;

internal static class PaperCommand
{
    public static Command Create(Invocation context)
    {
        var command = new Command(
            "paper",
            "Repeat the paper's simulation on its own PDE, with its figures and Table II. Needs no SUMO."
        );
        var output = new OutputArguments(command);
        command.SetAction(parsed =>
        {
            (PaperResults results, string folder) = output.Study(parsed, "paper", context, PaperStudy.Execute);
            Terminal.Print(PaperFindings.Of(results));
            output.Finish(parsed, folder);
        });
        return command;
    }
}
