using ArzCoSim.Grpc.V1;
using ArzCoSim.Loop;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Grpc;

/// <summary>One client's stepped run. When it is disposed, the run folder is closed and SUMO has gone.</summary>
internal sealed class SimulationSession(ServerRuns runs, CancellationToken ended) : IDisposable
{
    private Experiment? experiment;
    private RunSession? run;

    private RunSession Run => run ?? throw CallLimiter.OutOfOrder("no experiment is open");

    private ISimulation Simulation => Run.Simulation;

    private ControlLoop Loop => Simulation.Vehicles!.Loop;

    public SimulateResponse Answer(SimulateRequest request)
    {
        var response = new SimulateResponse();
        switch (request.MessageCase)
        {
            case SimulateRequest.MessageOneofCase.Open:
                experiment =
                    run is null || run.Result is not null
                        ? runs.Load(request.Open)
                        : throw CallLimiter.OutOfOrder("an experiment is open already: close it first");
                Open(request.Open.Folder, response);
                break;
            case SimulateRequest.MessageOneofCase.Reset:
                response.Summary = runs.Describe(Run.Finish());
                experiment = experiment!.With(Keys.Seed, $"{request.Reset.Seed}");
                Open("", response);
                break;
            case SimulateRequest.MessageOneofCase.Step:
                Step(request.Step);
                break;
            case SimulateRequest.MessageOneofCase.Close:
                Run.Finish();
                break;
            case SimulateRequest.MessageOneofCase.None:
                throw CallLimiter.Invalid("the request has no open, step, read, reset or close");
        }

        response.TimeS = Clock.Seconds(Simulation.TimeMs);
        response.Done = Run.Result is not null;
        response.Summary ??= Run.Result is { } result ? runs.Describe(result) : null;
        response.Fields.Add(request.IncludeFields ? Loop.Estimator.Fields.Select(Wire.Write) : []);
        response.Vehicles.Add(request.IncludeVehicles ? Loop.Fleet.Present.Select(Write) : []);
        response.Cars.Add(request.IncludeCars ? Loop.Controller.View.Cars.Views.ToArray().Select(Write) : []);
        response.Metrics.Add(Wire.Write(request.IncludeMetrics ? Simulation.Metrics() : []));
        return response;
    }

    public void Dispose() => run?.Abandon();

    private static Vehicle Write(TrackedVehicle vehicle) =>
        new()
        {
            Id = vehicle.Id,
            Lane = (uint)vehicle.State.Lane,
            PositionM = vehicle.State.Position,
            SpeedMps = vehicle.State.Speed,
            LengthM = vehicle.State.Length,
            Connected = vehicle.IsControlled,
            OwnGapS = vehicle.OwnGap,
            GapS = vehicle.State.GapInUse(vehicle.Gap),
        };

    private static Car Write(CarView car) =>
        new()
        {
            Id = car.Id,
            Lane = (uint)car.Lane,
            PositionM = car.X,
            SpeedMps = car.Speed,
            SpacingM = car.Spacing,
            LeaderSpeedMps = car.LeaderSpeed,
            GapS = car.Gap,
            OwnGapS = car.OwnGap,
            AgeS = car.Age,
        };

    private void Open(string folder, SimulateResponse response)
    {
        run?.Dispose();
        run = experiment!.Get(Keys.Plant).RunsScenario
            ? runs.Open(
                experiment,
                folder,
                new RunOptions
                {
                    Folder = "",
                    HasClient = true,
                    Cancellation = ended,
                }
            )
            : throw CallLimiter.Invalid(
                "only the plant 'sumo' can be stepped: the others have no single vehicles. Use Run for the PDE"
            );
        (response.Road, response.PeriodS) = (Wire.Write(Simulation.Vehicles!.Stretch), Simulation.Controller.Period);
    }

    private void Step(Step step)
    {
        ExternalAction? action = Run.Result is null
            ? ReadAction(step)
            : throw CallLimiter.OutOfOrder("the run has ended: reset it, or open another");
        for (uint left = step.HasPeriods ? step.Periods : 1; left > 0 && !Simulation.IsDone; left--)
        {
            Run.Step(action);
        }

        if (Simulation.IsDone)
        {
            Run.Finish();
        }
    }

    private ExternalAction? ReadAction(Step step)
    {
        if (step.ActionCase != V1.Step.ActionOneofCase.None && !Simulation.Controller.Law.AwaitsClient)
        {
            throw CallLimiter.OutOfOrder(
                "to act yourself, open the experiment with the setting controller.law = external"
            );
        }

        return step.ActionCase switch
        {
            V1.Step.ActionOneofCase.Profiles => ClientActions.Read(step.Profiles, Loop),
            V1.Step.ActionOneofCase.Gaps => ClientActions.Read(step.Gaps, Loop),
            V1.Step.ActionOneofCase.Cars => ClientActions.Read(step.Cars, Loop),
            _ => null,
        };
    }
}
