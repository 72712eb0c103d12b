using System.CommandLine;
using System.Runtime.InteropServices;
using ArzCoSim;
using ArzCoSim.Cli;
using ArzCoSim.Cli.Commands;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);

int split = Array.IndexOf(args, "--") is >= 0 and var index ? index : args.Length;
var context = new Invocation(args, [.. args.Skip(split + 1)], interruption.Token);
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
    PaperCommand.Create(context),
    CalibrateCommand.Create(context),
    ValidateCommand.Create(context),
    InitCommand.Create(),
    CheckCommand.Create(context),
    ReportCommand.Create(),
    ServeCommand.Create(context),
    SlurmTaskCommand.Create(context),
};

ParseResult parsed = program.Parse(
    split == 0 ? ["--help"] : args[..split],
    new ParserConfiguration { ResponseFileTokenReplacer = null }
);
if (parsed.Errors is [var mistake, ..])
{
    string command = parsed.CommandResult.Command == program ? "" : parsed.CommandResult.Command.Name + " ";
    return Fail(
        ExitCode.BadInput,
        $"{(parsed.UnmatchedTokens is [var word, ..] ? $"{Spelling.Quote(word)} is not understood." : mistake.Message)} See 'arzcosim {command}--help'."
    );
}

try
{
    Terminal.StartLogging();
    return parsed.Invoke(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
    );
}
catch (Exception) when (interruption.IsCancellationRequested)
{
    return Fail(ExitCode.Interrupted, "interrupted. What was finished is kept.");
}
catch (InputException error)
{
    return Fail(ExitCode.BadInput, error.Message);
}
catch (Exception error) when (error is RunFailedException or IOException or UnauthorizedAccessException)
{
    return Fail(ExitCode.Failed, error.Message);
}
catch (Exception error) when (Environment.GetEnvironmentVariable("ARZCOSIM_DEBUG") is null)
{
    return Fail(
        ExitCode.Failed,
        $"a fault in ArzCoSim itself: {error.Message} (set ARZCOSIM_DEBUG=1 for a stack trace)"
    );
}

// The first signal ends the work in order. A second one ends the process at once.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}

static int Fail(int code, string message)
{
    Console.Error.WriteLine($"{Terminal.ClearLine}error: {Terminal.Printable(message)}");
    return code;
}
