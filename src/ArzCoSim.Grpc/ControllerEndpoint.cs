using ArzCoSim.Grpc.V1;
using ArzCoSim.Studies.UserLaws;
using Grpc.Core;

namespace ArzCoSim.Grpc;

internal sealed class ControllerEndpoint(ServerOptions options, CallLimiter limiter)
    : ControllerService.ControllerServiceBase
{
    public override Task Control(
        IAsyncStreamReader<ControlRequest> requestStream,
        IServerStreamWriter<ControlResponse> responseStream,
        ServerCallContext context
    ) => limiter.Admit(context, ownsSumo: false, async ended =>
        {
            using var laws = new LawScope();
            ControllerSession? session = null;
            await limiter.Converse(context, requestStream, responseStream, Answer, ended);

            ControlResponse Answer(ControlRequest request) =>
                request switch
                {
                    { MessageCase: ControlRequest.MessageOneofCase.None } => throw CallLimiter.Invalid(
                        "the request has no setup, vehicles or fields, and no arrivals"
                    ),
                    { Setup: { } setup } => session is null
                        ? (session = new ControllerSession(setup, options, laws, ended)).Greet()
                        : throw CallLimiter.OutOfOrder("this stream is set up already"),
                    _ when session is null => throw CallLimiter.OutOfOrder("the first request must be the setup"),
                    { Vehicles: { } vehicles } => session.Answer(vehicles, request),
                    { Arrivals: { } arrivals } => session.Answer(arrivals, request),
                    _ => session.Answer(request.Fields, request),
                };
        });
}
