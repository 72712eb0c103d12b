using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using ArzCoSim.Sumo.Traci;

namespace ArzCoSim.Sumo.Processes;

/// <summary>A SUMO of our own. It never outlives this object, nor, on Linux and Windows, this process.</summary>
internal sealed class SumoProcess : IDisposable
{
    private static readonly TimeSpan ExitPatience = TimeSpan.FromSeconds(1);

    private readonly Socket reservation = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly Process process;
    private readonly Thread guardian;
    private readonly int port;
    private bool isDisposed;

    public SumoProcess(ProcessStartInfo info, string logPath)
    {
        reservation.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        port = ((IPEndPoint)reservation.LocalEndPoint!).Port;
        if (!Platform.CanHoldPortForChild)
        {
            reservation.Close();
        }

        info.ArgumentList.Add("--remote-port");
        info.ArgumentList.Add($"{port}");
        Log = new SumoLog(logPath);
        var started = new TaskCompletionSource<Process>();
        guardian = new Thread(() => Guard(info, started)) { IsBackground = true, Name = "SUMO" };
        guardian.Start();
        try
        {
            process = started.Task.GetAwaiter().GetResult();
        }
        catch (RunFailedException)
        {
            Log.Dispose();
            reservation.Dispose();
            throw;
        }
    }

    public SumoLog Log { get; }

    /// <summary>Connects as soon as the port opens. There is no probing: a connection that closes kills SUMO.</summary>
    public TraciConnection Connect(TimeSpan timeout, CancellationToken cancellation)
    {
        TraciConnection connection = TraciDialer.Dial(
            new IPEndPoint(IPAddress.Loopback, port),
            timeout,
            () => process.HasExited,
            cancellation
        );
        reservation.Dispose();
        return connection;
    }

    /// <summary>What went wrong, in SUMO's own words where it left any.</summary>
    public string Explain(TraciException failure)
    {
        if (!WaitForExit(ExitPatience))
        {
            return $"{failure.Message}.";
        }

        const int SignalBase = 128,
            Signals = 64;
        if (Log.Errors.Length > 0 && process.ExitCode <= SignalBase)
        {
            return $"SUMO stopped. {Log.Errors}";
        }

        string end = process.ExitCode is > SignalBase and <= SignalBase + Signals
            ? $"SUMO was killed by signal {process.ExitCode - SignalBase}."
            : $"{failure.Message}; it ended with exit code {process.ExitCode}.";
        return Log.LastLines.Length > 0 ? $"{end} Its last words in {Log.FileName}: {Log.LastLines}" : end;
    }

    /// <summary>Waits until SUMO has ended and its output is read.</summary>
    public bool WaitForExit(TimeSpan timeout) => guardian.Join(timeout);

    public void Dispose()
    {
        if (isDisposed)
        {
            return;
        }

        isDisposed = true;
        if (!process.HasExited)
        {
            process.Kill(entireProcessTree: true);
        }

        if (WaitForExit(5 * ExitPatience))
        {
            process.Dispose();
        }

        Log.Dispose();
        reservation.Dispose();
    }

    // Linux kills SUMO when the starting thread ends, so this thread lasts as long as SUMO.
    private void Guard(ProcessStartInfo info, TaskCompletionSource<Process> started)
    {
        Process child;
        try
        {
            child = Platform.StartTied(info);
        }
        catch (RunFailedException error)
        {
            started.SetException(error);
            return;
        }

        var output = new Thread(() => Log.Drain(child.StandardOutput, isErrorStream: false))
        {
            IsBackground = true,
            Name = "SUMO output",
        };
        output.Start();
        started.SetResult(child);
        Log.Drain(child.StandardError, isErrorStream: true);
        output.Join();
        child.WaitForExit();
    }
}
