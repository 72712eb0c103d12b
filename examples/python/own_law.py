"""A law of your own drives ArzCoSim's SUMO. Its gaps pass the same limits, link and metrics as the predictor's.

Usage: own_law.py HOST:PORT [KEY=VALUE ...]
"""
import statistics
import sys

import grpc
from arzcosim.v1 import simulation_pb2 as api
from arzcosim.v1.simulation_pb2_grpc import SimulationServiceStub
from arzcosim.v1.traffic_pb2 import GapProfile, LaneField
from conversation import conversation

START_S, TIME_GAP_S = 300.0, 1.5
GAIN_S2_PER_M = 0.6
LOOK_AHEAD_M = 30.0  # about as far as a wave travels upstream during the 4 s of delay


def law(field: LaneField) -> GapProfile:
    """Open the gap where the traffic ahead is faster than the mean, and close it where that is slower."""
    speeds = list(field.speed_mps)
    mean = statistics.fmean(speeds)
    ahead = round(LOOK_AHEAD_M / field.spacing_m)
    return GapProfile(gap_s=[TIME_GAP_S + GAIN_S2_PER_M * (speed - mean) for speed in speeds[ahead:] + speeds[:ahead]])


def main(server: str, *assignments: str) -> None:
    settings = dict(each.split("=", 1) for each in assignments) | {"controller.law": "external"}
    with conversation(SimulationServiceStub(grpc.insecure_channel(server)).Simulate) as ask:
        state = ask(api.SimulateRequest(open=api.ExperimentChoice(experiment="ring", settings=settings)))
        state = ask(api.SimulateRequest(step=api.Step(periods=round(START_S / state.period_s)), include_fields=True))
        while not state.done:
            action = api.ProfileAction(lanes=[law(field) for field in state.fields])
            state = ask(api.SimulateRequest(step=api.Step(profiles=action), include_fields=True))
    print(f"folder {state.summary.folder}")
    for name in ("speed_std_mps", "speed_mean_mps", "time_gap_mean_s"):
        print(f"{name} {state.summary.metrics[name]:.4f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
