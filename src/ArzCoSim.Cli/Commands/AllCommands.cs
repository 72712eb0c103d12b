using System.CommandLine;

namespace ArzCoSim.Cli.Commands;

/// <summary>Reads a command line and carries it out, for a shell and for Python alike.</summary>
internal static class AllCommands
{
    public static int Execute(Invocation context)
    {
        var program = new Command(
            "arzcosim",
            "Test a macroscopic traffic controller against SUMO's car-following traffic. Start with: arzcosim compare ring"
        )
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
            RunCommand.Create(context),
            CompareCommand.Create(context),
            SweepCommand.Create(context),
            ScorecardCommand.Create(context),
            PaperCommand.Create(context),
            CalibrateCommand.Create(context),
            ValidateCommand.Create(context),
            FitAccCommand.Create(context),
            InitCommand.Create(),
            CheckCommand.Create(context),
            ReportCommand.Create(),
            ServeCommand.Create(context),
            SlurmTaskCommand.Create(context),
            EngineCommand.Create(context),
        };

        ParseResult parsed = program.Parse(
            context.OwnArguments is [] ? ["--help"] : context.OwnArguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors is [var mistake, ..])
        {
            string command = parsed.CommandResult.Command == program ? "" : parsed.CommandResult.Command.Name + " ";
            string cause = parsed.UnmatchedTokens is [var word, ..]
                ? $"{Spelling.Quote(word)} is not understood."
                : mistake.Message;
            throw new InputException($"{cause} See 'arzcosim {command}--help'.");
        }

        return parsed.Invoke(
            new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
        );
    }
}
