"""How a Python function or class declares itself as a law."""
from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, overload

from ._errors import InputError
from ._parameters import Given, arguments_for, describe

Gives = Literal["gaps", "speeds", "accelerations"]
Per = Literal["node", "car"]


@dataclass(frozen=True)
class Law:
    """A function, a class or a callable object, with what :func:`law` says of it."""

    code: Callable[..., Any]
    name: str
    gives: Gives = "gaps"
    trim: bool = False
    fade: bool = False
    per: Per = "node"
    on_board: bool = False

    def __post_init__(self) -> None:
        if self.gives not in ("gaps", "speeds", "accelerations"):
            raise InputError(f"a law gives 'gaps', 'speeds' or 'accelerations', not {self.gives!r}.")
        if self.per not in ("node", "car"):
            raise InputError(f"a law gives a value per 'node' or per 'car', not {self.per!r}.")
        if self.per == "node" and (self.on_board or self.gives == "accelerations"):
            raise InputError("a law that runs on board or gives accelerations is one for single cars: add per='car'.")
        if self.trim and self.gives != "gaps":
            raise InputError(f"the trim holds the mean gap, so it does not apply to a law that gives {self.gives}.")
        if not callable(self.code):
            raise InputError(f"a law is a function or a class, not {self.code!r:.80}.")

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        made = self.code(*arguments, **keywords)
        # An instance of a decorated class is a law of the same kind.
        return replace(self, code=made) if inspect.isclass(self.code) else made

    def start(self, parameters: Given | None = None) -> Callable[..., Any]:
        """What to call at each control step of one run, with these parameters in place of their defaults."""
        for_init, for_call = arguments_for(self.code, parameters or {})
        decide: Callable[..., Any] = self.code(**for_init) if inspect.isclass(self.code) else self.code
        return functools.partial(decide, **for_call)

    def traits(self) -> dict[str, Any]:
        """As the engine takes them."""
        return {
            "name": self.name, "gives": self.gives, "per": self.per, "on_board": bool(self.on_board),
            "trim": bool(self.trim), "fade": bool(self.fade), "parameters": describe(self.code),
        }


@overload
def law(
    code: Callable[..., Any], *, name: str | None = ..., per: Per | None = ..., gives: Gives | None = ...,
    on_board: bool | None = ..., trim: bool | None = ..., fade: bool | None = ...,
) -> Law: ...


@overload
def law(
    *, name: str | None = ..., per: Per | None = ..., gives: Gives | None = ..., on_board: bool | None = ...,
    trim: bool | None = ..., fade: bool | None = ...,
) -> Callable[[Callable[..., Any]], Law]: ...


def law(
    code: Callable[..., Any] | None = None, *, name: str | None = None, per: Per | None = None,
    gives: Gives | None = None, on_board: bool | None = None, trim: bool | None = None, fade: bool | None = None,
) -> Law | Callable[[Callable[..., Any]], Law]:
    """Says more of a law, as a decorator or a call. A plain function or class that gives gaps needs none of it.

    name: in tables and verdicts; by default the function's or the class's own.
    per: a value for each "node" of each lane, the default, or for each "car" of ``state.cars``.
    gives: time "gaps" (s), the default, "speeds" (m/s), or for single cars "accelerations" (m/s²).
    on_board: run in each car, on its radar now and with no link. By default a law runs at the roadside.
    trim: move all gaps so that their applied mean stays at the set gap, as the predictor's do. Off by default.
    fade: act only in congested traffic. Off by default.
    """
    given = {"name": name, "per": per, "gives": gives, "on_board": on_board, "trim": trim, "fade": fade}
    changes: dict[str, Any] = {key: value for key, value in given.items() if value is not None}

    def declare(code: Callable[..., Any]) -> Law:
        return replace(code if isinstance(code, Law) else Law(code, _name_of(code)), **changes)

    return declare if code is None else declare(code)


def _name_of(code: object) -> str:
    if isinstance(code, functools.partial):
        return _name_of(code.func)
    return str(getattr(code, "__name__", type(code).__name__)).strip("<>")
