using System.Net;
using ArzCoSim.Control;

namespace ArzCoSim.Grpc;

/// <summary>Where the server listens, what it may touch, and how much a client may ask of it.</summary>
internal sealed record ServerOptions
{
    public const int LargestMessage = 16 << 20,
        MostVehicles = 50_000,
        MostCells = 200_000,
        MostLanes = 1000;
    public const int LongestId = 256,
        MostSettings = 200,
        MostMessagesInFlight = 2_000_000;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; }

    /// <summary>The full path of the folder that holds all that clients may read and write.</summary>
    public required string Root { get; init; }

    /// <summary>The operator's own laws, which clients may choose by name.</summary>
    public IReadOnlyList<Law> Laws { get; init; } = [];

    /// <summary>A PEM certificate, and its key if that is in another file.</summary>
    public string? Certificate { get; init; }

    public string? CertificateKey { get; init; }

    public string? Token { get; init; }

    public int MostStreams { get; init; } = 64;

    /// <summary>Streams that have a SUMO of their own.</summary>
    public int MostSimulations { get; init; } = 8;

    public TimeSpan IdleTimeout { get; init; } = TimeSpan.FromMinutes(10);
}
