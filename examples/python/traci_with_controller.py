"""A plain TraCI script that gains ArzCoSim's controller. The lines marked "+" are all that it adds.

Usage: traci_with_controller.py HOST:PORT SUMOCFG [LAW]
SUMOCFG is the built-in ring's, as any run of it leaves in sumo/run.sumocfg.
"""
import statistics
import sys

import grpc
import traci
from arzcosim.v1 import controller_pb2 as api
from arzcosim.v1.controller_pb2_grpc import ControllerServiceStub
from arzcosim.v1.traffic_pb2 import Vehicle
from conversation import conversation

END_S, SCORE_FROM_S, PERIOD_S = 900.0, 600.0, 0.5


def observe() -> list[Vehicle]:
    car = traci.vehicle
    for name in traci.simulation.getDepartedIDList():
        car.subscribe(name, (traci.constants.VAR_LANE_ID, traci.constants.VAR_LANEPOSITION,
                             traci.constants.VAR_SPEED, traci.constants.VAR_TYPE))
    return [Vehicle(id=name, sumo_lane=lane, position_m=position, speed_mps=speed, connected=kind.startswith("acc"))
            for name in car.getIDList()
            for lane, position, speed, kind in [car.getSubscriptionResults(name).values()]]


def main(server: str, sumocfg: str, law: str = "predictor") -> None:
    traci.start(["sumo", "-c", sumocfg])
    speeds: list[float] = []
    with conversation(ControllerServiceStub(grpc.insecure_channel(server)).Control) as ask:  # +
        ask(api.ControlRequest(setup=api.ControllerSetup(experiment="ring", settings={"controller.law": law})))  # +
        while (time := traci.simulation.getTime()) < END_S:
            vehicles = observe()
            reply = ask(api.ControlRequest(vehicles=api.VehicleReport(time_s=time, vehicles=vehicles)))  # +
            for change in reply.gaps:  # +
                traci.vehicle.setTau(change.id, change.gap_s)  # +
            if time > SCORE_FROM_S:
                speeds += [vehicle.speed_mps for vehicle in vehicles]
            traci.simulationStep(time + PERIOD_S)
    traci.close()
    print(f"speed_std_mps {statistics.pstdev(speeds):.4f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
