"""A law's keywords with defaults, as the keys ``law.NAME``. The twin of LawParameters.cs."""
from __future__ import annotations

import contextlib
import inspect
import numbers
import os
import pathlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

Keywords = dict[str, Any]
Given = Mapping[str, Sequence[str]]
"""For each parameter that is not at its default, its kind and its text."""


def describe(code: Callable[..., Any]) -> list[dict[str, str]]:
    of_init, of_call = _defaults(code)
    return [
        {"name": name, "kind": _kind_of(default), "default": _spell(default)}
        for name, default in {**of_call, **of_init}.items()
    ]


def arguments_for(code: Callable[..., Any], given: Given) -> tuple[Keywords, Keywords]:
    """The keywords for a class's __init__, and those for the call at each step."""
    for_init, for_call = (
        {name: _like(default, *given[name]) for name, default in defaults.items() if name in given}
        for defaults in _defaults(code)
    )
    return for_init, for_call


def _defaults(code: Callable[..., Any]) -> tuple[Keywords, Keywords]:
    if inspect.isclass(code):
        # Its __call__ takes the instance and the state first.
        return _keywords(code, 0), _keywords(code.__call__, 2)
    return {}, _keywords(code, 1)


def _keywords(function: Callable[..., Any], skipped: int) -> Keywords:
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        # Compiled code may have no signature.
        return {}
    return {
        each.name: each.default for index, each in enumerate(parameters)
        if (each.kind == each.KEYWORD_ONLY or (each.kind == each.POSITIONAL_OR_KEYWORD and index >= skipped))
        and _kind_of(each.default)
    }


def _kind_of(default: object) -> str:
    """Empty for what a key cannot hold, such as an array."""
    if isinstance(default, (tuple, list)) and type(default) in (tuple, list):
        return "numbers" if default and all(_kind_of(each) == "number" for each in default) else ""
    kinds: list[tuple[Any, str]] = [
        ((bool, np.bool_), "switch"), (numbers.Real, "number"), (str, "text"), (os.PathLike, "path"),
        (type(None), "any"),
    ]
    return next((kind for types, kind in kinds if isinstance(default, types)), "")


def _spell(default: Any) -> str:
    kind = _kind_of(default)
    if kind == "numbers":
        return f"[{', '.join(map(_spell, default))}]"
    if kind == "path":
        return os.path.abspath(os.fsdecode(default))
    return str(default).lower() if kind in ("switch", "any") else str(default)


def _like(default: Any, kind: str, text: str) -> Any:
    if kind == "numbers":
        return type(default)(_like(default[0], "number", each) for each in text.strip("[]").split(",") if each)
    if kind == "number":
        if default is None or isinstance(default, numbers.Integral):
            with contextlib.suppress(ValueError):
                return int(text)
        return float(text)
    return {"switch": text == "true", "path": pathlib.Path(text), "text": text, "any": None}[kind]
