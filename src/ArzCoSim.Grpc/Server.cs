using System.Net;
using System.Security.Cryptography;
using System.Text;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NLog.Extensions.Logging;

namespace ArzCoSim.Grpc;

/// <summary>Hosts the services, with health checks and reflection.</summary>
internal static class Server
{
    private const int ShortestToken = 16;

    /// <summary>Serves until cancelled, and then waits for every run to close.</summary>
    public static async Task RunAsync(ServerOptions options, Action<string> onListening, CancellationToken cancellation)
    {
        Check(options);
        using ServerCertificate? certificate = options.Certificate is null
            ? null
            : ServerCertificate.Load(options.Certificate, options.CertificateKey);

        // A step blocks its thread while SUMO works, which must not starve the other streams.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(workers + options.MostSimulations, ports);

        await using WebApplication app = Build(options, certificate);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new RunFailedException(
                $"cannot listen on {new IPEndPoint(options.Address, options.Port)}: {error.GetBaseException().Message}",
                error
            );
        }

        onListening(app.Urls.First());
        await app.WaitForShutdownAsync(cancellation);
    }

    private static void Check(ServerOptions options)
    {
        string? fault =
            !Directory.Exists(options.Root) ? $"--root: the folder {options.Root} does not exist."
            : !IPAddress.IsLoopback(options.Address) && (options.Certificate is null || options.Token is null)
                ? $"listening on {options.Address} opens the server to the network, so it needs TLS (--cert) and a token (--token-file)."
            : options.Token is { } token && (token.Length < ShortestToken || !token.All(c => c is > ' ' and <= '~'))
                ? $"the token must be {ShortestToken} or more ASCII characters, without spaces."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private static WebApplication Build(ServerOptions options, ServerCertificate? certificate)
    {
        // The empty builder reads no settings file or variable, so nothing else can add an address to listen on.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                // Pings find a client that has vanished without closing its connection.
                kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
                kestrel.Limits.Http2.KeepAlivePingTimeout =
                    options.IdleTimeout > TimeSpan.FromSeconds(30) ? options.IdleTimeout : TimeSpan.FromSeconds(30);
                kestrel.Limits.Http2.MaxFrameSize = 1 << 18;
                kestrel.Listen(options.Address, options.Port, endpoint =>
                {
                    endpoint.Protocols = HttpProtocols.Http2;
                    _ = certificate is null ? endpoint : endpoint.UseHttps(certificate.Https);
                });
            });
        builder
            .Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddNLog(new NLogProviderOptions { ShutdownOnDispose = false, RemoveLoggerFactoryFilter = false });
        builder.Services.AddRoutingCore().AddSingleton(options).AddSingleton<CallLimiter>().AddGrpcReflection();
        builder.Services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = ServerOptions.LargestMessage);
        builder
            .Services.AddGrpcHealthChecks(health =>
            {
                health.Services.Map(V1.ControllerService.Descriptor.FullName, _ => true);
                health.Services.Map(V1.SimulationService.Descriptor.FullName, _ => true);
            })
            .AddCheck("root", () =>
                Directory.Exists(options.Root) ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy()
            );

        WebApplication app = builder.Build();
        if (options.Token is { } token)
        {
            app.Use((context, next) => HasToken(context, token) ? next(context) : Refuse(context));
        }

        app.MapGrpcService<ControllerEndpoint>();
        app.MapGrpcService<SimulationEndpoint>();
        app.MapGrpcHealthChecksService();
        app.MapGrpcReflectionService();
        return app;
    }

    private static bool HasToken(HttpContext context, string token) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(context.Request.Headers.Authorization.ToString())),
            SHA256.HashData(Encoding.UTF8.GetBytes($"Bearer {token}"))
        );

    private static Task Refuse(HttpContext context)
    {
        context.Response.ContentType = "application/grpc";
        context.Response.Headers["grpc-status"] = $"{(int)StatusCode.Unauthenticated}";
        context.Response.Headers["grpc-message"] = "send the server's token as 'authorization: Bearer TOKEN'";
        return Task.CompletedTask;
    }
}
