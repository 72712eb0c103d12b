using System.CommandLine;
using ArzCoSim.Reports;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Cli.Commands;

/// <summary>All that <c>compare</c> and <c>sweep</c> share. They differ only in how their axes are given.</summary>
internal sealed class SweepArguments
{
    private const int MostJobs = 1024;

    private readonly Invocation context;
    private readonly ExperimentArguments input;
    private readonly OutputArguments output;
    private readonly Option<int?> jobs = new("--jobs")
    {
        Description = "Runs at a time [default: one for each core]",
        HelpName = "N",
    };
    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Submit the runs as Slurm job arrays (see the slurm.* keys)",
    };

    public SweepArguments(Command command, Invocation context)
    {
        this.context = context;
        input = new ExperimentArguments(command, context).Shortcut(
            "--seeds",
            Keys.Seeds,
            "How many paired seeds, counted from the key 'seed' [default: 4]"
        );
        output = new OutputArguments(command);
        command.Add(jobs);
        command.Add(slurm);
    }

    public int Execute(ParseResult parsed, Func<Experiment, IReadOnlyList<Axis>> axesOf)
    {
        if (parsed.GetValue(jobs) is < 1 or > MostJobs)
        {
            throw new InputException($"--jobs must be from 1 to {MostJobs}.");
        }

        Experiment experiment = input.Load(parsed);
        var plan = new SweepPlan(experiment, axesOf(experiment), context.CommandLine, context.Cancellation);

        // The default folder follows from the runs, so the same command finds it again and resumes.
        string name =
            $"{ResultFolder.Slug(experiment.Name)}-{parsed.CommandResult.Command.Name}-{Fingerprints.Short(string.Concat(plan.Index.Runs.Select(run => run.Folder)))}";
        SweepResults results;
        using (var progress = new ProgressLine("runs"))
        {
            results = Sweep.Execute(
                plan,
                new SweepOptions
                {
                    Folder = output.Given(parsed) ?? Path.Combine(ResultFolder.DefaultParent, name),
                    Jobs = parsed.GetValue(jobs) ?? Environment.ProcessorCount,
                    Overwrite = output.Overwrite(parsed),
                    SlurmWorker = parsed.GetValue(slurm) ? Invocation.Self : null,
                    Progress = progress.Show,
                    Cancellation = context.Cancellation,
                }
            );
        }

        Terminal.Print(SweepFindings.Of(results));
        output.Finish(parsed, results.Folder);
        return results.Unfinished == 0
            ? ExitCode.Done
            : throw new RunFailedException(
                $"{results.Unfinished} run(s) did not complete; results.csv says which. The same command tries them again."
            );
    }
}
