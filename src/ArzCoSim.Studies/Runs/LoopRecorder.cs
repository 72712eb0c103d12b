using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Runs;

/// <summary>Writes a co-simulation's tables. The fields are the true ones, whatever the uplink lets the controller see.</summary>
internal sealed class LoopRecorder : ILoopObserver
{
    private const double ReplayRows = 200_000,
        TypicalJamDensity = 0.075; // rows, veh/m

    private readonly FieldRecorder fields;
    private readonly SensorRecorder sensors;
    private readonly CarRecorder? car;
    private readonly Table commands,
        replay;
    private readonly Table? trajectories;
    private readonly RoadEstimator truth;
    private readonly long durationMs;
    private long replayEveryMs;
    private readonly CommandKind[] otherKinds;

    public LoopRecorder(RunFolder folder, Experiment experiment, ControlLoop loop, long durationMs)
    {
        long periodMs = loop.Settings.Controller.PeriodMs;
        fields = new FieldRecorder(folder, experiment, loop.Road, periodMs, durationMs);
        sensors = new SensorRecorder(folder, loop, fields);
        truth = new RoadEstimator(loop.Road, loop.Settings.Estimator with { PoolLanes = false });
        Law law = loop.Settings.Controller.Law;
        car = law is { SeesCars: true, GivesGaps: true } ? new CarRecorder(folder) : null;
        otherKinds =
            law.AwaitsClient ? [CommandKind.Speed, CommandKind.Acceleration]
            : law is { Gives: { } kind, GivesGaps: false } ? [kind]
            : [];
        commands = folder.OpenTable(
            RunFolder.Commands,
            ["vehicle", "issued_s", "arrived_s", "used_s", "gap_s", "fate", .. otherKinds.Select(each => each.Column)]
        );
        replay = folder.OpenTable(RunFolder.Replay, "time_s", "vehicle", "lane", "x_m", "speed_mps", "controlled");
        trajectories = experiment.Get(Keys.Trajectories)
            ? folder.OpenTable(
                RunFolder.Trajectories,
                "time_s",
                "vehicle",
                "lane",
                "x_m",
                "speed_mps",
                "length_m",
                "connected",
                "own_gap_s",
                "gap_s"
            )
            : null;
        this.durationMs = durationMs;
    }

    public void OnCommands(List<CommandRecord> settled)
    {
        foreach (CommandRecord command in settled)
        {
            ReadOnlySpan<Cell> cells =
            [
                command.Vehicle,
                Clock.Seconds(command.IssuedMs),
                command.ArrivalMs / 1000.0,
                command.UsedMs / 1000.0,
                command.Gap,
                CommandMetrics.FateNames[(int)command.Fate],
                ValueOf(command, 0),
                ValueOf(command, 1),
            ];
            commands.Write(cells[..(cells.Length - 2 + otherKinds.Length)]);
        }
    }

    public void OnStep(long timeMs, ReadOnlySpan<VehicleState> vehicles, ControlLoop loop)
    {
        if (fields.WantsFields(timeMs))
        {
            truth.Estimate(vehicles);
            for (int lane = 0; lane < truth.Fields.Length; lane++)
            {
                fields.WriteField(
                    timeMs,
                    lane,
                    truth.Fields[lane],
                    loop.Controller.Lanes[loop.Estimator.FieldOf(lane)].Profile
                );
            }

            sensors.WriteEstimate(timeMs, truth.Fields);
        }

        if (replayEveryMs == 0 && !vehicles.IsEmpty)
        {
            // A platoon's cars are all there from the start, and no more come.
            double expected = loop.Road.HoldsPlatoon ? vehicles.Length : loop.Road.LaneLength * TypicalJamDensity;
            double seconds = Math.Ceiling(Clock.Seconds(durationMs) * expected / ReplayRows);
            replayEveryMs = Clock.RoundUp(Clock.Milliseconds(seconds), loop.Settings.Controller.PeriodMs);
        }

        sensors.WriteReadings();
        car?.Write(timeMs, loop);
        WriteVehicles(timeMs, loop);
    }

    private Cell ValueOf(in CommandRecord record, int kind) =>
        Cell.Rounded(kind < otherKinds.Length ? record.Command.ValueOf(otherKinds[kind]) : null, 4);

    private void WriteVehicles(long timeMs, ControlLoop loop)
    {
        double time = Clock.Seconds(timeMs);
        bool inSeries = fields.WantsSeries(timeMs),
            inReplay = replayEveryMs > 0 && timeMs % replayEveryMs == 0;
        Moments speed = default,
            gap = default;
        foreach (TrackedVehicle vehicle in loop.Fleet.Present)
        {
            ref readonly VehicleState state = ref vehicle.State;
            trajectories?.Write(
                time,
                state.Id,
                state.Lane,
                state.Position,
                state.Speed,
                state.Length,
                state.IsConnected ? 1 : 0,
                state.OwnGap,
                state.GapInUse(vehicle.Gap)
            );
            if (vehicle.IsOnStretch && inReplay)
            {
                replay.Write(
                    time,
                    state.Id,
                    state.Lane,
                    Cell.Rounded(state.Position, 1),
                    Cell.Rounded(state.Speed, 2),
                    vehicle.IsControlled ? 1 : 0
                );
            }

            if (vehicle.IsOnStretch && inSeries)
            {
                speed.Add(state.Speed);
                gap.Add(state.GapInUse(vehicle.Gap), vehicle.IsControlled ? 1 : 0);
            }
        }

        if (inSeries)
        {
            fields.WriteSeries(timeMs, speed, gap, loop.Horizon);
        }
    }
}
