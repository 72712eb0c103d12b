"""From a state to an observation and from an action to commands, the same in training and in a study."""
from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InputError, warn
from ._laws import Gives
from ._state import State

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._state import Array

# What can be observed, and the value at which it is cut off, in SI units.
_FASTEST = 100.0
_OF_NODES = {"density": 1.0, "speed": _FASTEST, "forecast_density": 1.0, "forecast_speed": _FASTEST}
_OF_CARS = {
    "speed": _FASTEST, "spacing": 250.0, "leader_speed": _FASTEST, "gap": 60.0, "own_gap": 60.0, "age": 3600.0,
    "x": 1e6, "lane": 1000.0,
}


@dataclass(frozen=True)
class Actions:
    """What -1 to 1 stands for."""

    gives: Gives
    top_speed: float
    top_acceleration: float

    def __post_init__(self) -> None:
        if not (0 < self.top_speed <= _FASTEST and 0 < self.top_acceleration <= 100):
            raise InputError("top_speed (m/s) and top_acceleration (m/s²) must be above 0 and at most 100.")

    def scale(self, action: ArrayLike, size: int, state: State, used: Any = slice(None)) -> Array:
        values = np.asarray(action, np.float64)
        if values.shape != (size,):
            raise InputError(f"an action has the shape ({size},), not {values.shape}.")
        values = values[used]
        if not np.isfinite(values).all():
            raise InputError("an action must be finite numbers, and this one has NaN or infinity.")
        low, high = {
            "gaps": (state.min_gap, state.max_gap), "speeds": (0, self.top_speed),
            "accelerations": (-self.top_acceleration, self.top_acceleration),
        }[self.gives]
        return (low + high) / 2 + (high - low) / 2 * np.minimum(np.maximum(values, -1), 1)


class NodeCoding:
    """A column for each node, lane after lane."""

    def __init__(self, observe: Sequence[str] | None, actions: Actions) -> None:
        self.observe, self.highest = _chosen(("density", "speed") if observe is None else observe, _OF_NODES)
        self.actions = actions
        self.held: list[Array] = []

    def fresh(self) -> NodeCoding:
        return NodeCoding(self.observe, self.actions)

    def observation(self, state: State) -> NDArray[np.float32]:
        lanes = [np.array([getattr(lane, name) for name in self.observe], np.float32) for lane in state.lanes]
        rows: NDArray[np.float32] = np.concatenate(lanes, axis=1)
        np.minimum(np.maximum(rows, 0, out=rows), self.highest[:, None], out=rows)
        return rows

    def commands(self, action: ArrayLike, state: State) -> list[Array]:
        values = self.actions.scale(action, sum(lane.x.size for lane in state.lanes), state)
        self.held = []
        for lane in state.lanes:
            self.held.append(values[:lane.x.size])
            values = values[lane.x.size:]
        return self.held

    def repeat(self, state: State) -> list[Array]:
        return self.held


class CarCoding:
    """A row for each car, which it keeps for as long as it is known."""

    def __init__(self, observe: Sequence[str] | None, actions: Actions, size: int) -> None:
        if not (isinstance(size, int) and 0 < size <= 1_000_000):
            raise InputError("max_cars must be a whole number from 1 to a million.")
        usual = ("speed", "spacing", "leader_speed")
        self.observe, self.highest = _chosen(usual if observe is None else observe, _OF_CARS)
        self.actions, self.size = actions, size
        self.rows: dict[str, int] = {}
        self.held: dict[str, float] = {}
        self.has_warned = False

    def fresh(self) -> CarCoding:
        return CarCoding(self.observe, self.actions, self.size)

    def observation(self, state: State) -> dict[str, Any]:
        ids = state.cars.id.tolist()
        self.rows = {car: self.rows[car] for car in ids if car in self.rows}
        free = sorted(set(range(self.size)).difference(self.rows.values()))
        self.rows.update(zip([car for car in ids if car not in self.rows], free))
        if len(ids) > self.size and not self.has_warned:
            self.has_warned = True
            warn([f"There are more controlled cars than max_cars ({self.size}). Those without a row get no command."])
        shown = [index for index, car in enumerate(ids) if car in self.rows]
        rows = [self.rows[ids[index]] for index in shown]
        cars, mask = np.zeros((self.size, len(self.observe)), np.float32), np.zeros(self.size, np.int8)
        cars[rows] = np.clip(np.array([getattr(state.cars, name) for name in self.observe]).T[shown], 0, self.highest)
        mask[rows] = 1
        return {"cars": cars, "mask": mask}

    def commands(self, action: ArrayLike, state: State) -> list[float | None]:
        values = self.actions.scale(action, self.size, state, used=list(self.rows.values()))
        self.held = dict(zip(self.rows, values.tolist()))
        return self.repeat(state)

    def repeat(self, state: State) -> list[float | None]:
        return [self.held.get(car) for car in state.cars.id.tolist()]


class PolicyLaw:
    """Asks a policy once in every few periods, and repeats its commands in between."""

    def __init__(self, policy: Callable[[Any], ArrayLike], coding: NodeCoding | CarCoding, periods: int) -> None:
        self.policy, self.coding, self.periods = policy, coding, periods
        self.steps = 0

    def __call__(self, state: State) -> Any:
        is_due, self.steps = self.steps % self.periods == 0, self.steps + 1
        if is_due:
            return self.coding.commands(self.policy(self.coding.observation(state)), state)
        return self.coding.repeat(state)


def _chosen(observe: Sequence[str], known: Mapping[str, float]) -> tuple[tuple[str, ...], NDArray[np.float32]]:
    if isinstance(observe, str) or not observe or not set(observe) <= known.keys():
        raise InputError(f"observe takes a list from {', '.join(known)}, not {observe!r:.80}.")
    return tuple(observe), np.array([known[name] for name in observe], np.float32)
