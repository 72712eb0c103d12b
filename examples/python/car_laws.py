"""Laws for single cars. Try: arzcosim sweep platoon --vary controller.law=car_laws.py:follow --vary law.headway=1,2"""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import arzcosim

Array = NDArray[np.float64]


@arzcosim.law(per="car", gives="accelerations", on_board=True)
def follow(state: arzcosim.State, gain: float = 0.4, headway: float = 1.5) -> Array:
    """A linear ACC. It settles at a spacing of 4 m and `headway` seconds."""
    cars = state.cars
    return gain * (cars.leader_speed - cars.speed) + 0.1 * (cars.spacing - 4 - headway * cars.speed)


@arzcosim.law(per="car", gives="speeds", on_board=True, fade=True)
def stopper(state: arzcosim.State, desired_speed: float = 4.0) -> Array:
    """FollowerStopper (Stern et al. 2018): the built-in law with stopper_form: original and this desired_speed."""
    cars = state.cars
    closing = np.minimum(cars.leader_speed - cars.speed, 0)
    stop, match, cruise = (at_rest + closing**2 / (2 * rate) for at_rest, rate in [(4.5, 1.5), (5.25, 1), (6, 0.5)])
    leader = np.clip(cars.leader_speed, 0, desired_speed)
    spacing = np.clip(cars.spacing, stop, cruise)
    faster = leader + (desired_speed - leader) * (spacing - match) / (cruise - match)
    return np.where(spacing <= match, leader * (spacing - stop) / (match - stop), faster)


@arzcosim.law(per="car", gives="accelerations", on_board=True)
class Learned:
    """A trained network from a file of arrays w0, b0, w1, b1, ..., which --set law.weights=FILE names.

    Its scales and its two safeguards are those of the CIRCLES consortium's policy (algos-stack, MIT licence).
    """

    def __init__(self, weights: Path = Path("weights.npz")) -> None:
        with np.load(weights) as file:
            self.layers = [(file[f"w{i}"], file[f"b{i}"]) for i in range(len(file.files) // 2)]

    def __call__(self, state: arzcosim.State) -> Array:
        cars = state.cars
        spacing = np.minimum(cars.spacing, 250)  # an empty radar reads infinity
        values = np.column_stack([cars.speed / 40, cars.leader_speed / 40, spacing / 100])
        for weights, bias in self.layers[:-1]:
            values = np.tanh(values @ weights.T + bias)
        weights, bias = self.layers[-1]
        wanted = np.clip(values @ weights.T + bias, -3, 1.5)[:, 0]
        wanted = blend(wanted, 0.75, 0.1 * (spacing - 120))  # close a long gap
        time_to_collision = spacing / np.maximum(cars.speed - cars.leader_speed, 0.1)
        return blend(wanted, -3, 1.5 * (6.5 - time_to_collision))


def blend(values: Array, toward: float, logit: Array) -> Array:
    return np.asarray(values + (toward - values) * (1 + np.tanh(logit / 2)) / 2)
