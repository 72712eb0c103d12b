"""A Gymnasium environment, and the way from its trained policy back to a law."""
from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ._engine import Connection, Engine
from ._errors import InputError, warn
from ._laws import Gives, Law, Per
from ._policy import Actions, CarCoding, NodeCoding, PolicyLaw
from ._settings import Path, Settings, Speller
from ._state import Layout, State

try:
    import gymnasium
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("arzcosim.TrafficEnv needs Gymnasium: pip install gymnasium") from error

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_SEEDS = 1_000_000_001


def calm_and_fast(state: State) -> float:
    """The vehicles' mean speed less their speed std, m/s. Calm alone would reward stopping them all."""
    density = np.concatenate([lane.density for lane in state.lanes])
    speed = np.concatenate([lane.speed for lane in state.lanes])
    vehicles = density.sum()
    if vehicles <= 0:
        return 0.0
    mean = density.dot(speed) / vehicles
    return float(mean - (density.dot((speed - mean) ** 2) / vehicles) ** 0.5)


class TrafficEnv(gymnasium.Env):  # type: ignore[misc]
    """An experiment in which the agent is the law. An episode runs from ``controller.start`` to the end.

    Per "node", an observation has a row for each name in `observe`, in SI units, and a column for each node, lane
    after lane. Per "car", its "cars" have `max_cars` rows and a column for each name, and its "mask" is 1 for the rows
    in use. A car keeps its row.
    An action has a value for each node or row. -1 to 1 spans the gap limits, the speeds from 0 to `top_speed` (m/s),
    or the accelerations up to `top_acceleration` (m/s²) either way. It is issued in each of `periods` control periods.
    `reward` is given the :class:`State` after the step. With `out`, each episode leaves a run folder in there.
    `per`, `gives`, `on_board`, `trim` and `fade` are as for :func:`law`. It draws nothing in any `render_mode`.
    """

    metadata: dict[str, Any] = {"render_modes": []}
    _layout: Layout
    _coding: NodeCoding | CarCoding
    _connection: Connection

    def __init__(
        self, experiment: Path = "ring", *, settings: Settings | None = None, per: Per = "node", gives: Gives = "gaps",
        on_board: bool = False, observe: Sequence[str] | None = None, reward: Callable[[State], float] = calm_and_fast,
        periods: int = 1, top_speed: float = 35.0, top_acceleration: float = 3.0, max_cars: int = 64,
        trim: bool = False, fade: bool = False, out: Path | None = None, render_mode: str | None = None,
    ) -> None:
        if not (isinstance(periods, int) and 0 < periods < 1 << 31):
            raise InputError("periods must be a whole number from 1.")
        self._agent = Law(PolicyLaw, "agent", gives, trim, fade, per, on_board)
        actions = Actions(gives, top_speed, top_acceleration)
        self._coding = CarCoding(observe, actions, max_cars) if per == "car" else NodeCoding(observe, actions)
        self._periods, self._reward = periods, reward
        self._setup = {
            "call": "open", "experiment": os.fspath(experiment), "settings": Speller().assignments(settings),
            "law": self._agent.traits(), "folder": None if out is None else os.path.abspath(out),
        }
        self._open()
        spaces, highest = gymnasium.spaces, self._coding.highest
        if per == "car":
            size = max_cars
            cars = spaces.Box(np.float32(0), np.tile(highest, (size, 1)))
            self.observation_space = spaces.Dict(cars=cars, mask=spaces.MultiBinary(size))
        else:
            size = sum(places.size for places in self._layout.places)
            self.observation_space = spaces.Box(np.float32(0), np.tile(highest, (size, 1)).T)
        self.action_space = spaces.Box(-1, 1, (size,), np.float32)
        self.state: State | None = None
        """All that a law would see now, and the lanes even on board."""

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        """Starts an episode on the traffic that a study has on this seed. Without one, the seed is drawn."""
        super().reset(seed=seed)
        self.state = None
        if not self._connection.is_open:
            self._open()
        seed = int(self.np_random.integers(_SEEDS)) if seed is None else seed % _SEEDS
        layout, state = self._connection.ask({"call": "reset", "seed": seed})
        self._layout, self._coding = Layout(layout), self._coding.fresh()
        self.state = self._layout.read(state)
        return self._coding.observation(self.state), {"time": self.state.time, "seed": seed}

    def step(self, action: ArrayLike) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """An episode is never terminated, only truncated. Its last info has the run's "metrics"."""
        if self.state is None or self._connection.engine.owner != os.getpid():
            raise gymnasium.error.ResetNeeded("no episode is under way. Call reset.")
        commands = self._layout.write(self._coding.commands(action, self.state), self.state)
        info, seen = self._connection.ask({"call": "step", "periods": self._periods}, commands)
        self.state = state = self._layout.read(seen)
        info["time"] = state.time
        warn(info.pop("warnings", []))
        return self._coding.observation(state), float(self._reward(state)), False, "metrics" in info, info

    def render(self) -> None:
        """There is nothing to draw. Give the environment `out`, and make a report of an episode's folder."""

    def close(self) -> None:
        self.state = None
        self._connection.close()

    def as_law(self, policy: Callable[[Any], ArrayLike], name: str = "policy") -> Law:
        """A function from this environment's observation to its action, as a law for run, compare and sweep."""
        return replace(self._agent, code=PolicyLaw(policy, self._coding.fresh(), self._periods), name=name)

    def _open(self) -> None:
        self._connection = Connection(Engine.get())
        self._layout = Layout(self._connection.ask(self._setup)[0])


gymnasium.register("Traffic-v0", f"{__name__}:TrafficEnv")
