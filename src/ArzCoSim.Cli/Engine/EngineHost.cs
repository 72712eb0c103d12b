using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Cli.Engine;

/// <summary>Serves the Python process that started us. The twin of src/python/arzcosim/_engine.py.</summary>
/// <remarks>
/// A client can run programs, so each connection must begin with a token that only our parent is told. The two ship
/// together: this is no stable contract. It is not gRPC, whose Python library does not survive a fork.
/// </remarks>
internal sealed class EngineHost : IDisposable
{
    private const int TokenPatienceMs = 60_000;

    private readonly Socket listener;
    private readonly ConcurrentDictionary<Task, bool> connections = [];

    /// <param name="path">That of a Unix socket in a private folder; null listens on loopback.</param>
    public EngineHost(string? path)
    {
        EndPoint place = path is null ? new IPEndPoint(IPAddress.Loopback, 0) : new UnixDomainSocketEndPoint(path);
        listener = new Socket(place.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
        listener.Bind(place);
        listener.Listen();
    }

    public int Port => (listener.LocalEndPoint as IPEndPoint)?.Port ?? 0;

    /// <summary>244 bits from the system's secure source. RandomNumberGenerator would need OpenSSL, which a wheel cannot count on.</summary>
    public string Token { get; } = $"{Guid.NewGuid():N}{Guid.NewGuid():N}";

    /// <summary>Serves until cancelled, and then waits for every run to close.</summary>
    public void Serve(CancellationToken ended)
    {
        using (ended.Register(listener.Dispose))
        {
            while (!ended.IsCancellationRequested)
            {
                Accept(ended);
            }
        }

        Task.WaitAll(connections.Keys, CancellationToken.None);
    }

    public void Dispose() => listener.Dispose();

    private void Accept(CancellationToken ended)
    {
        try
        {
            Socket client = listener.Accept();
            var task = new Task(() => Converse(client, ended), TaskCreationOptions.LongRunning);
            connections[task] = true;
            task.ContinueWith(done => connections.TryRemove(done, out _), TaskScheduler.Default);
            task.Start(TaskScheduler.Default);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The client has left already, or we are ending.
        }
    }

    private void Converse(Socket client, CancellationToken ended)
    {
        using (client)
        using (ended.Register(client.Dispose))
        {
            try
            {
                using var stream = new NetworkStream(client);
                if (Port > 0)
                {
                    client.NoDelay = true;
                }

                byte[] shown = new byte[Token.Length];
                stream.ReadTimeout = TokenPatienceMs;
                stream.ReadExactly(shown);
                stream.ReadTimeout = Timeout.Infinite;
                if (CryptographicOperations.FixedTimeEquals(shown, Encoding.ASCII.GetBytes(Token)))
                {
                    using var connection = new EngineConnection(
                        new BufferedStream(stream),
                        new BufferedStream(stream, Frames.UsualSize),
                        ended
                    );
                    connection.Serve();
                }
            }
            catch (Exception error) when (error is IOException or SocketException or ObjectDisposedException)
            {
                // The client has hung up.
            }
        }
    }
}
