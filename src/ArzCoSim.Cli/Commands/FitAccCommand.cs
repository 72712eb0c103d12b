using System.CommandLine;
using ArzCoSim.Input;
using ArzCoSim.Reports;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Followers;

namespace ArzCoSim.Cli.Commands;

internal static class FitAccCommand
{
    public static Command Create(Invocation context)
    {
        var logs = new Argument<string[]>("LOG")
        {
            Description = "Platoon logs in OpenACC's form, with the columns Time, Speed1, Speed2, ... and IVS1, ...",
            Arity = ArgumentArity.OneOrMore,
        };
        var gap = new Option<string>("--gap")
        {
            Description = "Set every car of the mix to this time gap, and not to the one that it was logged at.",
            HelpName = "TIME",
        };
        var command = new Command(
            "fit-acc",
            "Fit ACC cars to platoon logs, check them in SUMO, and write them as a mix."
        )
        {
            logs,
            gap,
        };
        var output = new OutputArguments(command);
        command.SetAction(parsed =>
        {
            double? setGap = parsed.GetValue(gap) is { } text
                ? Parse.Time(SetGap.Shortest, SetGap.Longest)(new Scalar(text, new Origin(gap.Name, "")))
                : null;
            (AccResults results, string folder) = output.Study(parsed, "acc-fit", context, options =>
                AccStudy.Execute(parsed.GetRequiredValue(logs), setGap, options)
            );
            Terminal.Print(AccFindings.Of(results));
            Terminal.Say(
                $"Use them with: --set {Invocation.ShellWord($"{Keys.Mix.Name}={Path.Combine(folder, AccResults.Mix)}")}"
            );
            output.Finish(parsed, folder);
        });
        return command;
    }
}
