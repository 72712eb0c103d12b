using System.Diagnostics;
using System.Net.Sockets;
using ArzCoSim.Sumo.Processes;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>The Python process that holds a law for one run: a fork of its host, or a fresh interpreter on pipes.</summary>
internal sealed class LawWorker : IDisposable
{
    private readonly Socket? socket;
    private readonly Process? process;
    private readonly TaskCompletionSource? ended;

    private LawWorker(Socket socket)
    {
        this.socket = socket;
        var stream = new NetworkStream(socket);
        (Incoming, Outgoing) = (new BufferedStream(stream), new BufferedStream(stream, Frames.UsualSize));
    }

    private LawWorker(Process process, TaskCompletionSource ended)
    {
        (this.process, this.ended) = (process, ended);
        Incoming = new BufferedStream(process.StandardOutput.BaseStream);
        Outgoing = new BufferedStream(process.StandardInput.BaseStream, Frames.UsualSize);
    }

    public Stream Incoming { get; }

    public Stream Outgoing { get; }

    /// <summary>The host forks once for each connection.</summary>
    public static LawWorker Fork(string hostSocket)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(hostSocket));
            return new LawWorker(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public static LawWorker Start(string[] command, Dictionary<string, string>? variables)
    {
        // Linux kills the child when the starting thread ends, so that thread lasts as long as the worker.
        var started = new TaskCompletionSource<Process>();
        var ended = new TaskCompletionSource();
        new Thread(() =>
        {
            try
            {
                started.SetResult(Platform.StartTied(OnPipes(command, variables)));
                ended.Task.Wait();
            }
            catch (RunFailedException error)
            {
                started.SetException(error);
            }
        })
        {
            IsBackground = true,
        }.Start();
        return new LawWorker(started.Task.GetAwaiter().GetResult(), ended);
    }

    /// <param name="command">A Python and its arguments.</param>
    /// <param name="variables">Its whole environment; null gives it ours.</param>
    public static ProcessStartInfo OnPipes(string[] command, Dictionary<string, string>? variables)
    {
        var info = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        if (variables is not null)
        {
            info.Environment.Clear();
            foreach ((string name, string value) in variables)
            {
                info.Environment[name] = value;
            }
        }

        return info;
    }

    /// <summary>Ends the streams, also for a thread that waits on them.</summary>
    public void Stop()
    {
        try
        {
            socket?.Shutdown(SocketShutdown.Both);
            process?.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is SocketException or AggregateException)
        {
            // It has ended by itself.
        }
    }

    public void Dispose()
    {
        socket?.Dispose();
        if (process is null)
        {
            return;
        }

        // The end of its input tells it to end.
        try
        {
            process.StandardInput.BaseStream.Dispose();
        }
        catch (IOException)
        {
            // It has ended by itself.
        }

        if (!process.WaitForExit(TimeSpan.FromSeconds(2)))
        {
            Stop();
        }

        Incoming.Dispose();
        process.Dispose();
        ended?.SetResult();
    }
}
