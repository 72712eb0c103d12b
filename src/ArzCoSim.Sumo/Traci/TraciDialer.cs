using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace ArzCoSim.Sumo.Traci;

/// <summary>Keeps calling a SUMO until its port is open.</summary>
internal static class TraciDialer
{
    public static TraciConnection Dial(
        EndPoint address,
        TimeSpan timeout,
        Func<bool> hasEnded,
        CancellationToken cancellation
    )
    {
        long began = Stopwatch.GetTimestamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                attempt.CancelAfter(timeout);
                using (attempt.Token.Register(socket.Dispose))
                {
                    socket.Connect(address);
                }

                // While a local port is closed, TCP can pick it as the caller's own and connect it to itself.
                if (!socket.LocalEndPoint!.Equals(socket.RemoteEndPoint))
                {
                    return new TraciConnection(socket) { Timeout = timeout, Cancellation = cancellation };
                }
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                if (hasEnded() || Stopwatch.GetElapsedTime(began) > timeout)
                {
                    socket.Dispose();
                    throw new TraciException($"no SUMO took the connection ({error.Message})");
                }
            }

            socket.Dispose();
            Thread.Sleep(5);
        }
    }
}
