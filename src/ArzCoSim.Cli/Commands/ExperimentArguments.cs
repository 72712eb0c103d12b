using System.CommandLine;
using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Cli.Commands;

/// <summary>EXPERIMENT, <c>--set</c> and SUMO's arguments, which most commands share.</summary>
internal sealed class ExperimentArguments
{
    private readonly Invocation context;
    private readonly List<(Option<string?> Flag, Key Key)> shortcuts = [];
    private readonly Command command;
    private readonly Argument<string> source = new("EXPERIMENT")
    {
        Description = $"A YAML file, or one of: {string.Join(", ", ExperimentSource.BuiltInNames)}",
    };
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Set any experiment key, as in link.delay=10s. May be repeated",
        HelpName = "KEY=VALUE",
    };

    public ExperimentArguments(Command command, Invocation context, bool hasSource = true)
    {
        (this.command, this.context) = (command, context);
        if (hasSource)
        {
            command.Add(source);
        }

        command.Add(set);
    }

    /// <summary>Adds a flag that is short for setting a key.</summary>
    public ExperimentArguments Shortcut(string flag, Key key, string description)
    {
        shortcuts.Add((new Option<string?>(flag) { Description = description, HelpName = "N" }, key));
        command.Add(shortcuts[^1].Flag);
        return this;
    }

    public List<Assignment> Settings(ParseResult parsed) =>
        [
            .. (parsed.GetValue(set) ?? []).Select(text =>
                Assignment.FromArgument(text, set.Name, Environment.CurrentDirectory)
            ),
        ];

    public Experiment Load(ParseResult parsed) =>
        Apply(parsed, Experiment.Load(parsed.GetRequiredValue(source)), Settings(parsed));

    /// <summary>Adds to an experiment some settings, the flags that stand for keys, Python's laws and SUMO's arguments.</summary>
    public Experiment Apply(ParseResult parsed, Experiment experiment, IEnumerable<Assignment> settings)
    {
        List<Assignment> changes = [.. settings];
        changes.AddRange(
            shortcuts
                .Where(each => parsed.GetValue(each.Flag) is not null)
                .Select(each =>
                    Assignment.FromArgument(
                        $"{each.Key.Name}={parsed.GetValue(each.Flag)}",
                        each.Flag.Name + ":",
                        Environment.CurrentDirectory
                    )
                )
        );
        experiment = context.PythonLaws.Aggregate(experiment, (known, law) => known.WithNewLaw(law));
        changes = changes.ConvertAll(each =>
            each with
            {
                Value = context.LawFiles.Admit(ref experiment, each.Key, each.Value),
            }
        );
        experiment = experiment.With(changes);
        var origin = new Origin("the arguments after --", "");
        return context.SumoArguments.Length == 0
            ? experiment
            : experiment.With([
                new Assignment(
                    new Scalar(Keys.SumoArguments.Name, origin),
                    new Sequence(
                        [
                            .. experiment
                                .Get(Keys.SumoArguments)
                                .Concat(context.SumoArguments)
                                .Select(word => new Scalar(word, origin)),
                        ],
                        origin
                    )
                ),
            ]);
    }
}
