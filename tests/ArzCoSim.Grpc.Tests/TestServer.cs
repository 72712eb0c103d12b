using System.Text.RegularExpressions;
using ArzCoSim.Grpc.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace ArzCoSim.Grpc.Tests;

/// <summary>The real <c>arzcosim serve</c> on loopback, with a root of its own and a folder beside it.</summary>
public sealed partial class TestServer : IDisposable
{
    public TestServer()
        : this([]) { }

    internal TestServer(string[] flags, HttpMessageHandler handler = null)
    {
        Process = new Child(
            Sandbox.Root,
            [.. Child.ArzCoSim, "serve", "--port", "0", "--root", Directory.CreateDirectory(Root).FullName, .. flags]
        );
        Child.Await(() => Url().IsMatch(Process.Output) || Process.Errors.Contains("error:"), "the server's start");
        Assert.DoesNotContain("error:", Process.Errors);
        Address = new Uri(Url().Match(Process.Output).Value);
        Channel = GrpcChannel.ForAddress(
            Address,
            new GrpcChannelOptions
            {
                HttpHandler = handler ?? new SocketsHttpHandler { UseProxy = false },
                MaxReceiveMessageSize = null,
            }
        );
    }

    internal Sandbox Sandbox { get; } = new();

    internal string Root => Sandbox["root"];

    internal Child Process { get; }

    internal Uri Address { get; }

    internal GrpcChannel Channel { get; }

    internal Talk<ControlRequest, ControlResponse> Control(Metadata headers = null) =>
        new(new ControllerService.ControllerServiceClient(Channel).Control(headers));

    internal Talk<SimulateRequest, SimulateResponse> Simulate() =>
        new(new SimulationService.SimulationServiceClient(Channel).Simulate());

    internal List<int> SumosIn(string folder) => Child.Mentioning(Path.Combine(Root, folder, "sumo"));

    public void Dispose()
    {
        Channel.Dispose();
        Process.Dispose();
        Sandbox.Dispose();
    }

    [GeneratedRegex(@"https?://127\.0\.0\.1:\d+")]
    private static partial Regex Url();
}

/// <summary>A stream on which each request gets one response.</summary>
internal sealed class Talk<TRequest, TResponse>(AsyncDuplexStreamingCall<TRequest, TResponse> call) : IDisposable
{
    public async Task<TResponse> Ask(TRequest request)
    {
        // A server that has refused the call cuts the write short, and its status comes with the read.
        await call.RequestStream.WriteAsync(request).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return await Listen();
    }

    public async Task<TResponse> Listen()
    {
        Assert.True(await call.ResponseStream.MoveNext(TestContext.Current.CancellationToken));
        return call.ResponseStream.Current;
    }

    /// <summary>Sends the requests, of which the last must end the stream with this status and these words.</summary>
    public async Task Refuses(StatusCode code, string words, params TRequest[] requests)
    {
        foreach (TRequest request in requests[..^1])
        {
            await Ask(request);
        }

        Status status = (await Assert.ThrowsAsync<RpcException>(() => Ask(requests[^1]))).Status;
        Assert.True(status.StatusCode == code && status.Detail.Contains(words), $"{status}");
    }

    public void Dispose() => call.Dispose();
}
