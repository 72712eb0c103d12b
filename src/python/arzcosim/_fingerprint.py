"""A digest of a law's code and of all the values that it can reach, so that a sweep resumes only an unchanged law."""
from __future__ import annotations

import contextlib
import dis
import functools
import glob
import hashlib
import importlib.machinery
import importlib.util
import inspect
import io
import os
import pickle
import random
import re
import sys
import sysconfig
import types
import uuid
from collections.abc import Iterator
from typing import Any

import numpy as np

_NO_BEARING = {"__dict__", "__weakref__", "__module__", "__firstlineno__", "__slotnames__", "_abc_impl"}
GLOBAL_GENERATORS = (random.seed.__self__, np.random.rand.__self__)  # type: ignore[attr-defined]
_IMPORTS_BY_TEXT = {"import_module", "__import__", "spec_from_file_location", "run_path", "run_module"}
_READS_VARIABLES = {"environ", "environb", "getenv", "getenvb", "expandvars"}
_SHELLS_OWN = {"_", "OLDPWD", "SHLVL"}
# What reads a variable, and its name if that is written out.
_VARIABLE = re.compile(
    rf"""\b(?:{"|".join(_READS_VARIABLES)})\b(?:(?:\.get)?[\[(]\s*["'](\w+)["']\s*[\]),])?"""
)


def fingerprint(law: object) -> str:
    """A law that holds something we cannot read, such as an open file, never has the same fingerprint twice."""
    written = io.BytesIO()
    try:
        _Reader(written).dump(law)
    except Exception:
        return uuid.uuid4().hex
    return hashlib.sha256(written.getvalue()).hexdigest()


def random_generators(law: object) -> list[object]:
    """Those within the law's reach, but for the global ones of random and numpy."""
    reader = _Reader(io.BytesIO())
    with contextlib.suppress(Exception):
        reader.dump(law)
    return reader.generators


class _Reader(pickle.Pickler):
    """Pickle names functions, classes and modules. This writes out those that are the user's own."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, protocol=4)
        self._seen: dict[int, tuple[int, object]] = {}
        self.generators: list[object] = []

    def persistent_id(self, obj: Any) -> Any:
        if obj is GLOBAL_GENERATORS[0] or obj is GLOBAL_GENERATORS[1]:
            # Each run seeds them.
            return "global generator"
        if isinstance(obj, (np.random.Generator, np.random.RandomState)) or type(obj) is random.Random:
            self.generators.append(obj)
        if obj is os.environ:
            return [_variables(None)]
        if type(obj) in (set, frozenset):
            # Their order changes from one process to the next.
            return sorted(map(fingerprint, obj))
        if isinstance(obj, types.CodeType):
            return [obj.co_code, obj.co_consts, obj.co_names, getattr(obj, "co_exceptiontable", b"")]
        if isinstance(obj, (staticmethod, classmethod)):
            return [obj.__func__]
        if isinstance(obj, property):
            return [obj.fget, obj.fset]
        if isinstance(obj, functools.cached_property):
            return [obj.func]
        if isinstance(obj, (types.FunctionType, types.ModuleType, type, functools._lru_cache_wrapper)):
            if id(obj) in self._seen:
                return self._seen[id(obj)][0]
            self._seen[id(obj)] = (len(self._seen), obj)
            return _parts(obj)
        if isinstance(obj, types.MappingProxyType):
            return [dict(obj)]
        return "slot" if isinstance(obj, types.MemberDescriptorType) else None


def _parts(obj: Any) -> list[Any]:
    if isinstance(obj, functools._lru_cache_wrapper):
        return [obj.__wrapped__]
    module = obj if isinstance(obj, types.ModuleType) else sys.modules.get(obj.__module__ or "")
    is_own = module is None or is_users(module)
    if isinstance(obj, types.FunctionType):
        cells = [cell.cell_contents for cell in obj.__closure__ or ()]
        if not is_own:
            # A library's decorator may hold the user's function.
            if (obj.__module__, obj.__name__) == ("os", "getenv"):
                return [_variables(None)]
            return [obj.__qualname__, module, cells if "<locals>" in obj.__qualname__ else None]
        code = list(_instructions(obj.__code__))
        names = sorted({each.argval for each in code if each.opname in ("LOAD_GLOBAL", "LOAD_NAME")})
        source = _source(obj)
        return [
            source, obj.__code__, obj.__defaults__, obj.__kwdefaults__, vars(obj), cells,
            [obj.__globals__.get(name) for name in names],
            _read_when_run(code, source, obj.__globals__.get("__package__"), set()),
        ]
    if is_own:
        members = {name: value for name, value in vars(obj).items() if name not in _NO_BEARING}
        if isinstance(obj, type):
            return [obj.__qualname__, obj.__bases__, members]
        return [{name: value for name, value in members.items() if not name.startswith("__")}]
    if isinstance(obj, type):
        return [obj.__qualname__, module]
    package = sys.modules.get(obj.__name__.partition(".")[0], obj)
    return [obj.__name__, str(vars(package).get("__version__"))]


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _source(function: types.FunctionType) -> str:
    try:
        return inspect.getsource(function)
    except (OSError, TypeError):
        return ""


def _read_when_run(code: list[dis.Instruction], source: str, package: str | None, seen: set[str]) -> list[Any]:
    """The environment variables that some code reads, and the user's modules that it imports."""
    names = {each.argval for each in code if each.opcode in dis.hasname}
    if names & _IMPORTS_BY_TEXT:
        raise LookupError("only running it would show what it imports")
    parts: list[Any] = []
    if names & _READS_VARIABLES:
        named = _VARIABLE.findall(source)
        parts.append(_variables(named if named and all(named) else None))
    # An import's operands are its level, which counts the leading dots, and the names that it takes.
    operations = [each for each in code if each.opname != "EXTENDED_ARG"]
    for level, _, operation in zip(operations, operations[1:], operations[2:]):
        if operation.opname == "IMPORT_NAME":
            name = importlib.util.resolve_name("." * level.argval + operation.argval, package)
            top = name.partition(".")[0]
            if {"sys", "path"} <= names and top not in sys.modules and importlib.util.find_spec(top) is None:
                raise LookupError("only running it would show where it looks for a module")
            parts += _imported(top, seen)
    return parts


def _variables(names: list[str] | None) -> list[tuple[str, str | None]]:
    return [(name, os.environ.get(name)) for name in sorted(names or os.environ.keys() - _SHELLS_OWN)]


def _imported(name: str, seen: set[str]) -> list[Any]:
    """A module or a whole package of the user's: its text, what that reads in turn, and its values if it is loaded."""
    if name in seen or name in sys.stdlib_module_names:
        return []
    seen.add(name)
    spec = importlib.util.find_spec(name)
    if spec is None:
        return []
    parts: list[Any] = []
    for path, package in _files_of(spec):
        with open(path, "rb") as file:
            text = file.read()
        parts.append(text)
        if path.endswith(".py"):
            code = list(_instructions(compile(text, path, "exec", dont_inherit=True)))
            parts += _read_when_run(code, text.decode(errors="replace"), package, seen)
    return [*parts, sys.modules.get(name)] if parts else []


def _files_of(spec: importlib.machinery.ModuleSpec) -> list[tuple[str, str]]:
    """Each with the package that it is in. A plain folder with no __init__.py is a package too."""
    if spec.submodule_search_locations is None:
        return [(spec.origin, "")] if spec.has_location and spec.origin and not _is_installed(spec.origin) else []
    return sorted(
        (os.path.join(top, file), spec.name + top[len(folder):].replace(os.sep, "."))
        for folder in spec.submodule_search_locations if not _is_installed(folder + os.sep)
        for top, _, files in os.walk(folder) for file in files if file.endswith(".py")
    )


def is_users(module: types.ModuleType) -> bool:
    """Whether it is the user's own, and not installed."""
    file = vars(module).get("__file__")
    places = [file] if isinstance(file, str) else [folder + os.sep for folder in vars(module).get("__path__") or ()]
    return vars(module).get("__name__") == "__main__" or not all(map(_is_installed, places))


def _is_installed(path: str) -> bool:
    folders = path.split(os.sep)
    if "site-packages" in folders or "dist-packages" in folders or os.path.normcase(path).startswith(_libraries()):
        return True
    # Elsewhere on the path, as after pip install --target, a package's record lies beside it.
    for root in sys.path:
        if root and path.startswith(root + os.sep):
            top = path[len(root) + 1:].partition(os.sep)[0].removesuffix(".py")
            if top.lower() in _distributions_in(root):
                return True
    return False


@functools.cache
def _distributions_in(folder: str) -> set[str]:
    records = glob.glob("*.dist-info", root_dir=folder)
    return {record.partition("-")[0].lower() for record in records}


@functools.cache
def _libraries() -> tuple[str, ...]:
    # On Windows, Python's compiled modules lie beside its library.
    folders = (sysconfig.get_path("stdlib"), os.path.join(sys.base_prefix, "DLLs"), os.path.dirname(__file__))
    return tuple(os.path.normcase(folder) + os.sep for folder in folders)
