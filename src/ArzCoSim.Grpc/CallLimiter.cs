using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace ArzCoSim.Grpc;

/// <summary>What every call goes through: the limits on streams and idle time, and the status code for each failure.</summary>
internal sealed class CallLimiter(ServerOptions options, IHostApplicationLifetime lifetime)
{
    private int streams,
        simulations;

    public static RpcException Invalid(string cause) => new(new Status(StatusCode.InvalidArgument, cause));

    public static RpcException OutOfOrder(string cause) => new(new Status(StatusCode.FailedPrecondition, cause));

    public static RpcException TooMuch(string cause) => new(new Status(StatusCode.ResourceExhausted, cause));

    /// <summary>Runs a call. Its token is set when the client goes or the server stops.</summary>
    public async Task Admit(ServerCallContext context, bool ownsSumo, Func<CancellationToken, Task> call)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            context.CancellationToken,
            lifetime.ApplicationStopping
        );
        (int open, int running) = (
            Interlocked.Increment(ref streams),
            Interlocked.Add(ref simulations, ownsSumo ? 1 : 0)
        );
        try
        {
            await (
                open > options.MostStreams
                    ? throw TooMuch($"the server has its {options.MostStreams} streams open already")
                : ownsSumo && running > options.MostSimulations
                    ? throw TooMuch($"the server runs its {options.MostSimulations} simulations already")
                : call(ended.Token)
            );
        }
        catch (Exception) when (ended.IsCancellationRequested)
        {
            context.Status = lifetime.ApplicationStopping.IsCancellationRequested
                ? new Status(StatusCode.Unavailable, "the server is shutting down")
                : new Status(StatusCode.Cancelled, "the client has gone");
        }
        catch (InputException error)
        {
            context.Status = new Status(
                error.IsForbidden ? StatusCode.PermissionDenied : StatusCode.InvalidArgument,
                error.Message
            );
        }
        catch (Exception error) when (error is RunFailedException or IOException or UnauthorizedAccessException)
        {
            context.Status = new Status(StatusCode.Aborted, error.Message);
        }
        finally
        {
            Interlocked.Decrement(ref streams);
            Interlocked.Add(ref simulations, ownsSumo ? -1 : 0);
        }
    }

    /// <summary>Answers each request in turn until the client ends the stream.</summary>
    public async Task Converse<TRequest, TResponse>(
        ServerCallContext context,
        IAsyncStreamReader<TRequest> requests,
        IServerStreamWriter<TResponse> responses,
        Func<TRequest, TResponse> answer,
        CancellationToken ended
    )
    {
        // Cancelling by a token would reset the stream, and the client would never see our status.
        HttpContext http = context.GetHttpContext();
        Action stopReading = http.Request.BodyReader.CancelPendingRead,
            stopWriting = http.Response.BodyWriter.CancelPendingFlush;
        while (true)
        {
            Task<bool> read = requests.MoveNext(CancellationToken.None);
            await AwaitClient(read, stopReading, ended);
            if (!await read)
            {
                return;
            }

            await AwaitClient(
                responses.WriteAsync(answer(requests.Current), CancellationToken.None),
                stopWriting,
                ended
            );
        }
    }

    private async ValueTask AwaitClient(Task exchange, Action stop, CancellationToken ended)
    {
        try
        {
            ended.ThrowIfCancellationRequested();
            await exchange.WaitAsync(options.IdleTimeout, ended);
        }
        catch (TimeoutException)
        {
            throw new RpcException(
                new Status(StatusCode.DeadlineExceeded, $"the stream was idle for {options.IdleTimeout.TotalSeconds} s")
            );
        }
        finally
        {
            // Kestrel gives an ended stream's buffers to the next, which a read that outlived its call would then spoil.
            if (!exchange.IsCompleted)
            {
                stop();
                await exchange.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
