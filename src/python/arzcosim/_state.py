"""What a law sees. The twin of LawFrames.cs."""
from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[np.float64]


@dataclass(frozen=True)
class Model:
    """A lane's traffic, linearised about its operating point, in SI units. The twin of LinearModel.cs.

    w_t = -c1 w_x - c1 c2 w - c3 u,  v_t = c4 v_x - c5 w - c6 u,  w(0) = -c7 v(0),
    where v is the speed's error, w the density's error plus coupling × v, and u the change of the ACC gap.
    """

    density: float
    """The operating point's, veh/m."""
    speed: float
    """The operating point's, m/s."""
    mixed_gap: float
    """The mean time gap of all vehicles, s."""
    relaxation: float
    """s."""
    coupling: float
    c1: float
    """m/s: density errors travel downstream with the vehicles."""
    c2: float
    c3: float
    c4: float
    """m/s: speed errors travel upstream."""
    c5: float
    c6: float
    """m/s³: how hard traffic slows for each second added to the ACC gap."""
    c7: float


@dataclass(frozen=True)
class Cars:
    """The controlled cars that a law knows of: as last reported, or as they are now on board. Arrays, in SI units."""

    id: NDArray[np.str_]
    lane: NDArray[np.int64]
    x: Array
    """Along the stretch, m."""
    speed: Array
    spacing: Array
    """To the leader, bumper to bumper, m. Infinite with nothing in the radar's range."""
    leader_speed: Array
    """With nothing in range, the car's own speed."""
    gap: Array
    """The time gap in use, s."""
    own_gap: Array
    """The one that the car falls back to, s."""
    age: Array
    """Of the report, s."""

    def __len__(self) -> int:
        return len(self.id)


_MODEL_VALUES, _CAR_COLUMNS = 12, 8


def _no_cars() -> Cars:
    return Cars(np.empty(0, str), np.empty(0, np.int64), *np.empty((_CAR_COLUMNS - 1, 0)))


@dataclass(frozen=True)
class Lane:
    """One lane as the controller knows it, after the uplink. Each array has a value for each node, in SI units."""

    x: Array
    """The nodes' places along the stretch, m."""
    spacing: float
    """Between nodes, m."""
    density: Array
    """veh/m."""
    speed: Array
    """m/s. It has no meaning where the density is below 0.001."""
    forecast_density: Array
    """The density that the predictor's model expects one horizon ahead, under your commands in flight."""
    forecast_speed: Array
    """The same for the speed."""
    in_flight: Array
    """Your profiles of the last horizon as they were sent, after the limits: a row for each, the newest first."""
    model: Model = Model(*[float("nan")] * _MODEL_VALUES)
    """The linear model about the lane's present operating point."""


@dataclass(frozen=True)
class State:
    """All that a law is given at a control step. Its arrays are the law's to keep."""

    time: float
    """Since the scenario's begin, s."""
    horizon: float
    """The loop's delay as far as the controller knows it, s."""
    lanes: tuple[Lane, ...]
    """A law on board sees none. One for single cars at the roadside sees no forecast and nothing in flight."""
    period: float
    """Between control steps, s."""
    time_gap: float
    """The set gap, s."""
    min_gap: float
    max_gap: float
    is_ring: bool
    seed: int
    cars: Cars = field(default_factory=_no_cars)
    """Empty unless the law is one for single cars."""


class Layout:
    """The part of the state that a run sends only once."""

    def __init__(self, told: dict[str, Any]) -> None:
        self.constants = {name: told[name] for name in ("period", "time_gap", "min_gap", "max_gap", "is_ring", "seed")}
        self.spacings = [float(lane["spacing"]) for lane in told["lanes"]]
        self.places = [lane["start"] + lane["spacing"] * np.arange(float(lane["nodes"])) for lane in told["lanes"]]
        for places in self.places:
            places.flags.writeable = False
        self._is_per_car: bool = told["per_car"]
        self._no_cars = _no_cars()
        self._ids = self._no_cars.id

    def read(self, frame: bytearray) -> State:
        time, horizon, in_flight, cars, id_bytes = np.frombuffer(frame, np.float64, 5).tolist()
        values = np.frombuffer(frame, np.float64, (len(frame) - int(id_bytes)) // 8)
        lanes, start = [], 5
        for places, spacing in zip(self.places, self.spacings):
            model, start = Model(*values[start:start + _MODEL_VALUES].tolist()), start + _MODEL_VALUES
            end = start + (2 if self._is_per_car else 4 + int(in_flight)) * places.size
            rows = values[start:end].reshape(-1, places.size)
            forecast = (values[:0], values[:0]) if self._is_per_car else (rows[2], rows[3])
            lanes.append(Lane(places, spacing, rows[0], rows[1], *forecast, rows[4:], model))
            start = end
        if not self._is_per_car:
            return State(time, horizon, tuple(lanes), **self.constants, cars=self._no_cars)
        if id_bytes:
            # The ids are sent only when they change.
            self._ids = np.array(json.loads(frame[-int(id_bytes):]), str)
            self._ids.flags.writeable = False
        columns = values[start:].reshape(int(cars), _CAR_COLUMNS).T.copy()
        seen = Cars(self._ids, columns[0].astype(np.int64), *columns[1:])
        return State(time, horizon, tuple(lanes), **self.constants, cars=seen)

    def write(self, commands: Any, state: State) -> bytes:
        """Checks a law's answer, and gives NaN for "nothing". The ValueError completes the sentence "it returned"."""
        if self._is_per_car:
            return self._for_cars(commands, state.cars).tobytes()
        return b"".join([lane.tobytes() for lane in self._for_nodes(commands)])

    def _for_cars(self, commands: Any, cars: Cars) -> Array:
        try:
            values, is_nothing = _numbers(commands, len(cars))
        except (TypeError, ValueError):
            raise ValueError(f"{commands!r:.80}, not an array with a number for each car") from None
        if values.shape != (len(cars),):
            got = f"the shape {values.shape}" if values.shape else "a single number"
            raise ValueError(f"{got}, but a value for each of the {len(cars)} entries of state.cars is needed")
        # An empty radar makes many laws infinite, which asks for the limit.
        return _checked(values, np.isnan(values), is_nothing, lambda index: _name_car(cars, index))

    def _for_nodes(self, commands: Any) -> list[Array]:
        wanted = [places.shape for places in self.places]
        sizes = iter(places.size for places in self.places)
        try:
            given = [None] * len(wanted) if commands is None else commands
            lanes = [_numbers(lane, next(sizes, 0)) for lane in given]
        except (TypeError, ValueError):
            raise ValueError(f"{commands!r:.80}, not an array of numbers for each lane") from None
        shapes = [values.shape for values, _ in lanes]
        if shapes != wanted:
            got = f"{len(shapes)} single numbers" if shapes and not any(shapes) else f"the shapes {shapes!s:.200}"
            raise ValueError(f"{got}, but a list with an array for each lane is needed, of the shapes {wanted}")
        return [
            _checked(values, ~np.isfinite(values), is_nothing, lambda node: f"in lane {index} at node {node}")
            for index, (values, is_nothing) in enumerate(lanes)
        ]


def _numbers(given: Any, size: int) -> tuple[Array, Any]:
    """The values, and where they stand for "nothing": None for all or for one, or a masked entry."""
    if given is None:
        return np.zeros(size), True
    if type(given) is np.ndarray and given.dtype == np.float64:
        return given, False
    if isinstance(given, np.ma.MaskedArray):
        return np.asarray(given.data, np.float64), given.mask
    if isinstance(given, (list, tuple)) or (isinstance(given, np.ndarray) and given.dtype == object):
        is_nothing = [each is None or each is np.ma.masked for each in given]
        return np.array([0 if skip else each for each, skip in zip(given, is_nothing)], np.float64), is_nothing
    return np.asarray(given, np.float64), False


def _name_car(cars: Cars, index: int) -> str:
    empty_radar = ", whose spacing is infinite" if np.isinf(cars.spacing[index]) else ""
    return f"for the car '{cars.id[index]}'{empty_radar}"


def _checked(values: Array, is_wrong: NDArray[np.bool_], is_nothing: Any, place: Callable[[int], str]) -> Array:
    if is_nothing is not False:
        is_wrong = is_wrong & ~np.asarray(is_nothing, bool)
    if is_wrong.any():
        index = int(np.argmax(is_wrong))
        what = "NaN" if np.isnan(values[index]) else "infinity"
        raise ValueError(f"{what}, not a finite number, {place(index)}. None or a masked entry sends nothing")
    return values if is_nothing is False else np.where(is_nothing, np.nan, values)
