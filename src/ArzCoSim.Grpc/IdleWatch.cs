using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;

namespace ArzCoSim.Grpc;

/// <summary>Tells a client why its controller does nothing. A stream has no end at which to say so, as a run has.</summary>
internal sealed class IdleWatch(ControlLoop loop, SnapshotReader snapshots, Warnings warnings)
{
    // A road may take a while to fill, and a queue to be recognised.
    private const long PatienceMs = 30_000;

    private long? firstMs;
    private bool sawVehicle,
        sawControlled,
        sawCongestion,
        sawCommand,
        sawApplied,
        hasJudgedTraffic,
        hasJudgedControl;

    /// <summary>Call after each report of vehicles, before the settled commands are cleared.</summary>
    public void AfterVehicles(long timeMs)
    {
        if (snapshots.EdgeForLane is { } edge)
        {
            warnings.Add(
                $"sumo_lane {Spelling.Quote(edge)} is an edge, so its vehicles are ignored. Send the lane's id, such as {Spelling.Quote(edge + "_0")}."
            );
        }

        sawVehicle = sawVehicle || loop.Fleet.Present.Exists(vehicle => vehicle.IsOnStretch);
        sawControlled = sawControlled || loop.Fleet.Controlled.Exists(vehicle => vehicle.IsOnStretch);
        sawCommand = sawCommand || loop.Settled.Count > 0;
        sawApplied = sawApplied || loop.Settled.Exists(command => command.Fate == Fate.Applied);
        if (!hasJudgedTraffic && timeMs - (firstMs ??= timeMs) >= PatienceMs)
        {
            hasJudgedTraffic = true;
            JudgeTraffic();
        }

        if (IsTimeToJudge(timeMs, loop.Controller) && sawControlled && !sawApplied)
        {
            hasJudgedControl = true;
            warnings.Add(
                sawCommand
                    ? "No command was applied so far: each was lost, or was due when its vehicle had left the stretch. See the link's settings."
                : !sawCongestion
                    ? "No command was sent so far: the stretch was not congested in the reports that reached the controller. The law acts in congestion only."
                : "No command was applied so far: no connected vehicle was heard from where the law acts."
            );
        }
    }

    /// <summary>Call after each report of fields.</summary>
    public void AfterFields(long timeMs, FieldController controller)
    {
        firstMs ??= timeMs;
        if (IsTimeToJudge(timeMs, controller) && !sawCongestion)
        {
            hasJudgedControl = true;
            warnings.Add(
                "The fields were not congested so far, and the law acts in congestion only. density_vpm is in vehicles per metre of one lane."
            );
        }
    }

    private bool IsTimeToJudge(long timeMs, FieldController controller)
    {
        sawCongestion = sawCongestion || Array.Exists(controller.Lanes, lane => lane.CongestedNodes > 0);
        long dueMs =
            Math.Max(firstMs ?? timeMs, controller.Settings.StartMs)
            + Clock.Milliseconds(loop.Settings.Link.NominalDelay);
        return !hasJudgedControl && controller.Settings.Law.UsesLink && timeMs >= dueMs + (2 * PatienceMs);
    }

    private void JudgeTraffic()
    {
        string since = $"in the first {Clock.Seconds(PatienceMs)} s";
        if (!sawVehicle)
        {
            warnings.Add(
                $"No reported vehicle was on the stretch {since}. "
                    + (
                        snapshots.UnknownLane is { } lane
                            ? $"The lane {Spelling.Quote(lane)} is not among the sumo_lanes in the response to the setup."
                            : $"It runs from 0 to {loop.Road.Length:0} m."
                    )
            );
        }
        else if (!sawControlled)
        {
            warnings.Add(
                $"No vehicle on the stretch was connected and took commands {since}, so there is nothing to control. Set 'connected' on the ACC vehicles."
            );
        }
    }
}
