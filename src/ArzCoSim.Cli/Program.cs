using System.Runtime.InteropServices;
using ArzCoSim;
using ArzCoSim.Cli;
using ArzCoSim.Cli.Commands;
using ArzCoSim.Sumo.Processes;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);

try
{
    Platform.WriteConsoleInUtf8();
    Terminal.StartLogging();
    using var context = new Invocation(args, interruption.Token);
    return AllCommands.Execute(context);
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
    Console.Error.WriteLine($"{Terminal.ClearLine}error: {Terminal.PrintableLines(message)}");
    return code;
}
