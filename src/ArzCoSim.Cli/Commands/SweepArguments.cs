using System.CommandLine;
using ArzCoSim.Reports;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Cli.Commands;

/// <summary>All that <c>compare</c>, <c>sweep</c> and <c>scorecard</c> share. They differ only in how their runs are planned.</summary>
internal sealed class SweepArguments
{
    private const int MostJobs = 1024;

    private readonly Invocation context;
    private readonly OutputArguments output;
    private readonly Option<int?> jobs = new("--jobs")
    {
        Description = "Runs at a time [default: one for each core]",
        HelpName = "N",
    };
    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Submit the runs as Slurm job arrays (see slurm.partition and the keys beside it)",
    };

    public SweepArguments(Command command, Invocation context, bool hasSource = true)
    {
        this.context = context;
        Input = new ExperimentArguments(command, context, hasSource).Shortcut(
            "--seeds",
            Keys.Seeds,
            "How many paired seeds, counted from the key 'seed' [default: 4]"
        );
        output = new OutputArguments(command);
        command.Add(jobs);
        command.Add(slurm);
    }

    public ExperimentArguments Input { get; }

    /// <param name="parsed">The arguments.</param>
    /// <param name="typed">The axes on the command line. Only these may name a law's file.</param>
    /// <param name="axesOf">The experiment's own axes that are to be swept beside them.</param>
    public int Execute(ParseResult parsed, List<Axis> typed, Func<Experiment, IEnumerable<Axis>> axesOf)
    {
        Experiment experiment = Input.Load(parsed);
        typed = typed.ConvertAll(axis =>
            axis with
            {
                Values = [.. axis.Values.Select(value => context.LawFiles.Admit(ref experiment, axis.Key, value))],
            }
        );
        List<Axis> axes =
        [
            .. axesOf(experiment).Where(axis => !typed.Exists(other => other.Key.Value == axis.Key.Value)),
            .. typed,
        ];
        if (axes.Count == 0)
        {
            throw new InputException("there is nothing to vary. Add --vary KEY=A,B,... or a sweep.vary section.");
        }

        return Execute(
            parsed,
            new SweepPlan(experiment, axes, context.CommandLine, context.Cancellation),
            $"{ResultFolder.Slug(experiment.Name)}-{parsed.CommandResult.Command.Name}",
            SweepFindings.Of
        );
    }

    /// <param name="parsed">The arguments.</param>
    /// <param name="plan">The runs.</param>
    /// <param name="name">What the default folder's name begins with.</param>
    /// <param name="judge">Gives what to print of the results.</param>
    public int Execute(ParseResult parsed, SweepPlan plan, string name, Func<SweepResults, Findings> judge)
    {
        if (parsed.GetValue(jobs) is < 1 or > MostJobs)
        {
            throw new InputException($"--jobs must be from 1 to {MostJobs}.");
        }

        if (parsed.GetValue(slurm) && context.PythonLaws is [var held, ..])
        {
            throw new InputException(
                $"a Slurm node cannot reach the law '{held.Name}' in this Python. Name it by file, as in laws.py:{held.Name}."
            );
        }

        // The default folder follows from the runs, so the same command finds it again and resumes.
        name += $"-{Fingerprints.Short(string.Concat(plan.Index.Runs.Select(run => run.Folder)))}";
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
                    SlurmWorker = parsed.GetValue(slurm) ? SlurmTaskCommand.WordsFor(context) : null,
                    Progress = progress.Show,
                    Cancellation = context.Cancellation,
                }
            );
        }

        Terminal.Print(judge(results));
        output.Finish(parsed, results.Folder);

        // Python gets the study all the same, and its failures as warnings.
        if (results.Unfinished > 0 && Terminal.Python is null)
        {
            throw new RunFailedException(
                $"{results.Unfinished} run(s) did not complete; results.csv says which. The same command tries them again."
            );
        }

        return ExitCode.Done;
    }
}
