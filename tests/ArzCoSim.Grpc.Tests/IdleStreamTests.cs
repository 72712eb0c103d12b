using ArzCoSim.Grpc.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace ArzCoSim.Grpc.Tests;

public class IdleStreamTests
{
    private static readonly ControlRequest Road = new() { Setup = new() { Road = new() { LengthM = 500 } } };

    // The server hands an ended stream's buffers to the next one, so many streams end and start at once here.
    [Fact]
    public async Task IdleTimeout_OfManyStreams_LeavesThoseAfterThemWhole()
    {
        using var server = new TestServer(["--max-streams", "200", "--idle-timeout", "0.1 s"]);
        for (int round = 0; round < 5; round++)
        {
            // Kestrel refuses a connection that has over 200 streams open or just ended.
            using var channel = GrpcChannel.ForAddress(
                server.Address,
                new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } }
            );
            Status[][] ends = await Task.WhenAll(Enumerable.Range(0, 45).Select(_ => IdleInTurn(channel, 4)));
            Assert.All(ends.SelectMany(each => each).Distinct(), end =>
                Assert.Equal(StatusCode.DeadlineExceeded, end.StatusCode)
            );
        }
    }

    [Fact]
    public async Task IdleTimeout_OfAClientThatStopsReading_FreesItsPlaceAndTellsIt()
    {
        const int Reports = 200;
        using var server = new TestServer(["--max-streams", "1", "--idle-timeout", "2 s"]);
        using var deaf = new ControllerService.ControllerServiceClient(server.Channel).Control(
            cancellationToken: TestContext.Current.CancellationToken
        );
        await deaf.RequestStream.WriteAsync(
            new() { Setup = new() { Road = new() { LengthM = 20_000 } } },
            TestContext.Current.CancellationToken
        );
        await deaf.ResponseHeadersAsync;
        for (int i = 0; i < Reports; i++)
        {
            await deaf.RequestStream.WriteAsync(
                new()
                {
                    Vehicles = new() { TimeS = i },
                    IncludeFields = true,
                },
                TestContext.Current.CancellationToken
            );
        }

        Child.Await(
            () => IdleInTurn(server.Channel, 1).Result is [{ StatusCode: StatusCode.DeadlineExceeded }],
            "a free place"
        );
        int answers = 0;
        RpcException end = await Assert.ThrowsAsync<RpcException>(async () =>
        {
            while (await deaf.ResponseStream.MoveNext(TestContext.Current.CancellationToken))
            {
                answers++;
            }
        });
        Assert.Equal(StatusCode.DeadlineExceeded, end.StatusCode);
        Assert.InRange(answers, 1, Reports - 1);
    }

    private static async Task<Status[]> IdleInTurn(GrpcChannel channel, int streams)
    {
        var ends = new Status[streams];
        for (int i = 0; i < streams; i++)
        {
            using var talk = new Talk<ControlRequest, ControlResponse>(
                new ControllerService.ControllerServiceClient(channel).Control()
            );
            ends[i] = (
                await Assert.ThrowsAsync<RpcException>(async () =>
                {
                    await talk.Ask(Road);
                    await talk.Listen();
                })
            ).Status;
        }

        return ends;
    }
}
