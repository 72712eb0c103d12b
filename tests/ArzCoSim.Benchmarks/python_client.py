"""A built-in experiment as a researcher would script it with numpy and SUMO's own clients: the speed to beat.

python_client.py traci|libsumo SUMOCFG LENGTH_M START_S runs a law of one line, and prints its control steps a second.
It scores nothing and writes no table.
python_client.py numpy LENGTH_M prints the time of one control step of the paper's law, in seconds.
"""
import importlib
import sys
import timeit
from collections import deque

import numpy as np

PERIOD, DELAY_STEPS, CELL, BANDWIDTH = 0.5, 8, 5.0, 20.0
TIME_GAP, MIXED_GAP, RELAXATION, GAIN, ACC_SHARE = 1.5, 1.075, 11.2, 0.1, 0.15


class Predictor:
    """The estimator and the law, with the prediction marched one period at a time."""

    def __init__(self, length, cars, speed):
        self.length, self.density, self.speed = length, cars / length, speed
        self.nodes = np.arange(round(length / CELL)) * CELL
        self.filter = np.exp(-2 * (np.pi * BANDWIDTH * np.fft.rfftfreq(self.nodes.size, CELL)) ** 2) / CELL
        self.sent = deque([0 * self.nodes] * DELAY_STEPS, DELAY_STEPS)

    def smooth(self, positions, weights):
        binned = np.bincount(np.rint(positions / CELL).astype(int) % self.nodes.size, weights, self.nodes.size)
        return np.fft.irfft(self.filter * np.fft.rfft(binned), self.nodes.size)

    def at(self, field, positions):
        return np.interp(positions, self.nodes, field, period=self.length)

    def gaps(self, positions, speeds, centre):
        coupling = MIXED_GAP * self.density ** 2
        wave = 1 / (self.density * MIXED_GAP) - self.speed
        c5, c6 = 1 / (coupling * RELAXATION), 3 * ACC_SHARE * self.speed / (MIXED_GAP * RELAXATION)
        density = self.smooth(positions, None)
        v = self.smooth(positions, speeds) / (density + 1e-6) - self.speed
        w = density - self.density + coupling * v
        for command in self.sent:
            push = -PERIOD * (c5 * w + c6 * command)
            w = self.at(w + coupling * push, self.nodes - PERIOD * self.speed)
            v = self.at(v + push, self.nodes + PERIOD * wave)
        profile = (centre + (GAIN * v - c5 * w) / c6).clip(0.8, 2.2)
        self.sent.append(profile - profile.mean())
        return profile


class Trivial(Predictor):
    """The same estimator under a feedback of one line."""

    def gaps(self, positions, speeds, centre):
        speed = self.smooth(positions, speeds) / (self.smooth(positions, None) + 1e-6)
        return (TIME_GAP + 0.5 * (speed - speed.mean())).clip(0.8, 2.2)


def run(client, sumocfg, length, start):
    """The steps a second under control."""
    sumo = importlib.import_module(client)
    sumo.start(["sumo", "-c", sumocfg])
    car, codes, end = sumo.vehicle, sumo.constants, sumo.simulation.getEndTime()
    starts = {lane: sumo.lane.getShape(lane)[0][0] for lane in sumo.lane.getIDList()}
    starts.update({f"e{edge}_0": edge * length / 4 for edge in range(4)})
    law, link, acc, began = Trivial(length, 1, 0), deque(), set(), None
    for time in np.arange(PERIOD, end + PERIOD, PERIOD):
        sumo.simulationStep(float(time))
        for name in sumo.simulation.getDepartedIDList():
            if car.getTypeID(name) == "acc":
                acc.add(name)
            if client == "traci":
                car.subscribe(name, (codes.VAR_LANE_ID, codes.VAR_LANEPOSITION, codes.VAR_SPEED))
        if client == "traci":
            rows = {name: row.values() for name, row in car.getAllSubscriptionResults().items()}
        else:
            rows = {n: (car.getLaneID(n), car.getLanePosition(n), car.getSpeed(n)) for n in car.getIDList()}
        if time < start or not rows:
            continue
        began = began or timeit.default_timer()
        positions, speeds = np.transpose([(starts[lane] + offset, speed) for lane, offset, speed in rows.values()])
        link.append(law.gaps(positions, speeds, TIME_GAP))
        if len(link) > DELAY_STEPS:
            for name, gap in zip(rows, law.at(link.popleft(), positions).tolist()):
                if name in acc:
                    car.setTau(name, gap)
    rate = (end - start) / PERIOD / (timeit.default_timer() - began)
    sumo.close()
    return rate


def time_one_step(length):
    positions = np.linspace(0, length, round(0.0743 * length), endpoint=False)
    law = Predictor(length, positions.size, 4.7)
    speeds = 4.7 + np.sin(positions / 50)
    return np.median(timeit.repeat(lambda: law.gaps(positions, speeds, TIME_GAP), number=20, repeat=25)) / 20


if __name__ == "__main__":
    if sys.argv[1] == "numpy":
        print(time_one_step(float(sys.argv[2])))
    else:
        print(run(*sys.argv[1:3], *map(float, sys.argv[3:])))
