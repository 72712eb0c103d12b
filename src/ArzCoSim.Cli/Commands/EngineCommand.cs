using System.CommandLine;
using ArzCoSim.Cli.Engine;

namespace ArzCoSim.Cli.Commands;

/// <summary>What the Python package starts. It is hidden, and no part of the stable command line.</summary>
internal static class EngineCommand
{
    public static Command Create(Invocation context)
    {
        var socket = new Argument<string?>("SOCKET") { Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("engine") { socket };
        command.Hidden = true;
        command.SetAction(parsed => Serve(parsed.GetValue(socket), context.Cancellation));
        return command;
    }

    private static void Serve(string? socket, CancellationToken interruption)
    {
        using (var host = new EngineHost(socket))
        {
            Console.WriteLine($"ready {host.Port} {host.Token}");
            Console.SetOut(TextWriter.Null);

            // Python holds our input open, so its end means that Python has ended, in whatever way.
            var ended = CancellationTokenSource.CreateLinkedTokenSource(interruption);
            new Thread(() =>
            {
                Console.OpenStandardInput().CopyTo(Stream.Null);
                ended.Cancel();
            })
            {
                IsBackground = true,
            }.Start();
            host.Serve(ended.Token);
        }

        // The socket's own file went with its listener.
        if (Path.GetDirectoryName(socket) is { Length: > 0 } folder && Directory.GetFileSystemEntries(folder) is [])
        {
            Directory.Delete(folder);
        }
    }
}
