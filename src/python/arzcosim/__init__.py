"""Test a macroscopic traffic controller against SUMO's car-following traffic. Start with ``compare("ring")``."""
from __future__ import annotations

import importlib
import os
import sys

# The command and a law's process start from here too, and need no pandas: all is imported on first use.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._commands import compare, run, scorecard, sweep
    from .gym import TrafficEnv as TrafficEnv  # noqa: F401
    from ._errors import ArzCoSimError, ArzCoSimWarning, InputError, RunFailedError
    from ._laws import Law, law
    from ._results import Fields, Results, Run, Scorecard, Study
    from ._results import open as open  # noqa: F401
    from ._state import Cars, Lane, Model, State

_HOMES = {
    "_commands": ("run", "compare", "sweep", "scorecard"),
    "gym": ("TrafficEnv",),
    "_errors": ("ArzCoSimError", "ArzCoSimWarning", "InputError", "RunFailedError"),
    "_laws": ("Law", "law"),
    "_results": ("open", "Fields", "Results", "Run", "Scorecard", "Study"),
    "_state": ("Cars", "Lane", "Model", "State"),
}

# A star import neither hides the built-in `open` nor needs Gymnasium.
__all__ = [
    "ArzCoSimError", "ArzCoSimWarning", "Cars", "Fields", "InputError", "Lane", "Law", "Model", "Results", "Run",
    "RunFailedError", "Scorecard", "State", "Study", "compare", "law", "run", "scorecard", "sweep",
]


def __dir__() -> list[str]:
    return [name for names in _HOMES.values() for name in names]


if not TYPE_CHECKING:
    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f".{home}", __name__), name)
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

# Stubs that a gRPC client has generated for itself are the package arzcosim.v1, which this one must not hide.
__path__ += [
    folder for entry in sys.path
    if os.path.isdir(os.path.join(folder := os.path.join(os.path.abspath(entry), __name__), "v1"))
]
