using System.CommandLine;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Cli.Commands;

/// <summary>What <c>--slurm</c> starts on the nodes. It is hidden, and no part of the stable command line.</summary>
internal static class SlurmTaskCommand
{
    public static Command Create(Invocation context)
    {
        var folder = new Argument<string>("DIR");
        var task = new Argument<int>("TASK");
        var command = new Command(SlurmSweep.WorkerCommand) { folder, task };
        command.Hidden = true;
        command.SetAction(parsed =>
            SlurmSweep.RunTask(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(task), context.Cancellation)
        );
        return command;
    }
}
