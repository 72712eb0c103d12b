"""Runs through the package. Usage: wheel_client.py steps, which prints steps a second, or EXPERIMENT LAW."""
import sys
import time

import arzcosim


def trivial(state):
    return [1.5 + 0.5 * (lane.speed - lane.speed.mean()) for lane in state.lanes]


def for_cars(state):
    return 1.5 + 0.1 * (state.cars.speed - state.cars.leader_speed)


def on_board(state):
    cars = state.cars
    return 0.4 * (cars.leader_speed - cars.speed) + 0.1 * (cars.spacing - 4 - 1.5 * cars.speed)


LAWS = {
    "fields": trivial, "cars": arzcosim.law(for_cars, per="car"),
    "on-board": arzcosim.law(on_board, per="car", gives="accelerations", on_board=True),
}


def steps_per_second():
    with arzcosim.TrafficEnv("ring") as env:
        observation, _ = env.reset(seed=1)
        began, steps, is_over = time.perf_counter(), 0, False
        while not is_over:
            observation, _, _, is_over, _ = env.step(0.5 / 0.7 * (observation[1] - observation[1].mean()))
            steps += 1
        return steps / (time.perf_counter() - began)


if sys.argv[1] == "steps":
    print(steps_per_second())
else:
    arzcosim.run(sys.argv[1], law=LAWS.get(sys.argv[2], sys.argv[2]), out="run", force=True, report=False)
