using System.Threading.Channels;
using ArzCoSim.Grpc.V1;
using ArzCoSim.Studies.Runs;
using Grpc.Core;

namespace ArzCoSim.Grpc;

internal sealed class SimulationEndpoint(ServerOptions options, CallLimiter limiter)
    : SimulationService.SimulationServiceBase
{
    private const int ProgressReports = 100;

    private readonly ServerRuns runs = new(options);

    public override Task Simulate(
        IAsyncStreamReader<SimulateRequest> requestStream,
        IServerStreamWriter<SimulateResponse> responseStream,
        ServerCallContext context
    ) => limiter.Admit(context, ownsSumo: true, async ended =>
        {
            using var session = new SimulationSession(runs, ended);
            await limiter.Converse(context, requestStream, responseStream, session.Answer, ended);
        });

    public override Task Run(
        RunRequest request,
        IServerStreamWriter<RunResponse> responseStream,
        ServerCallContext context
    ) => limiter.Admit(context, ownsSumo: true, async ended =>
        {
            // The run never waits for the client, so one that reads slowly cannot hold a SUMO open.
            Channel<RunResponse> progress = Channel.CreateUnbounded<RunResponse>();
            Task work = Task.Factory.StartNew(
                () => Execute(request, progress.Writer, ended),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            try
            {
                await foreach (RunResponse response in progress.Reader.ReadAllAsync(CancellationToken.None))
                {
                    await responseStream.WriteAsync(response, CancellationToken.None);
                }
            }
            finally
            {
                await work;
            }
        });

    private void Execute(RunRequest request, ChannelWriter<RunResponse> progress, CancellationToken ended)
    {
        try
        {
            using RunSession run = runs.Open(
                runs.Load(request.Choice),
                request.Choice.Folder,
                new RunOptions { Folder = "", Cancellation = ended }
            );
            double duration = Clock.Seconds(run.Simulation.Schedule.DurationMs);
            for (int told = 0; !run.Simulation.IsDone; run.Step())
            {
                if (Clock.Seconds(run.Simulation.TimeMs) is var time && time >= told * duration / ProgressReports)
                {
                    progress.TryWrite(new RunResponse { TimeS = time, DurationS = duration });
                    told++;
                }
            }

            progress.TryWrite(
                new RunResponse
                {
                    Summary = runs.Describe(run.Finish()),
                    TimeS = Clock.Seconds(run.Simulation.TimeMs),
                    DurationS = duration,
                }
            );
        }
        finally
        {
            progress.Complete();
        }
    }
}
