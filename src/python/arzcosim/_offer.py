"""Tells the engine of a law, and of how to get a worker for it. The twin of HostedLaw.cs."""
from __future__ import annotations

import base64
import contextlib
import functools
import io
import linecache
import pickle
import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ._errors import InputError
from ._fingerprint import GLOBAL_GENERATORS, fingerprint, is_users
from ._laws import Law
from ._platform import engine_environment, is_portable

# The worker finds modules where we do.
_START_WORKER = "import sys; sys.path[:] = sys.argv[1:]; from arzcosim._worker import main; main()"


@contextlib.contextmanager
def offering(laws: Mapping[str, Law], engine_lifeline: int) -> Iterator[list[dict[str, Any]]]:
    if is_portable() or not laws:
        yield [offer(law, **fresh_worker(_by_value(law))) for law in laws.values()]
        return
    from ._host import hosting

    with hosting(laws, engine_lifeline) as socket:
        yield [offer(law, socket=socket) for law in laws.values()]


def offer(law: Law, **way: Any) -> dict[str, Any]:
    return {**law.traits(), "fingerprint": fingerprint(law), **way}


def fresh_worker(load: Callable[[], Law]) -> dict[str, Any]:
    """How the engine starts a Python that calls `load`."""
    return {
        "command": [sys.executable, "-c", _START_WORKER, *map(str, sys.path)], "environment": engine_environment(),
        "pickle": base64.b64encode(pickle.dumps(load)).decode(),
    }


def _by_value(law: Law) -> Callable[[], Law]:
    """The user's modules travel as they are in memory, which an import would not give: they may have been changed."""
    try:
        import cloudpickle
    except ModuleNotFoundError:
        raise InputError("on this system a law needs cloudpickle: pip install cloudpickle") from None

    class Pickler(cloudpickle.CloudPickler):  # type: ignore[misc]
        def reducer_override(self, obj: Any) -> Any:
            if isinstance(obj, functools._lru_cache_wrapper):
                return _cached, (obj.__wrapped__, obj.cache_parameters())  # type: ignore[attr-defined]
            for index, generator in enumerate(GLOBAL_GENERATORS):
                if obj is generator:
                    return _global_generator, (index,)
            return super().reducer_override(obj)

    registered = cloudpickle.list_registry_pickle_by_value()
    own = [
        module for name, module in list(sys.modules.items())
        if type(module) is type(sys) and vars(module).get("__name__") == name and name not in registered
        and is_users(module) and not name.startswith("cloudpickle")
    ]
    written = io.BytesIO()
    for module in own:
        cloudpickle.register_pickle_by_value(module)
    try:
        Pickler(written).dump(law)
    except Exception as error:
        raise InputError(
            f"the law '{law.name}' cannot be sent to the process that runs it: {error}. Make that object in the "
            f"__init__ of a class and give the class as the law, or name the law by file, as FILE.py:NAME."
        ) from None
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)
    # A notebook keeps its cells' text here, for tracebacks.
    sources: dict[str, Any] = linecache.cache
    cells = {name: entry for name, entry in sources.items() if len(entry) == 4 and entry[1] is None}
    return functools.partial(_rebuild, written.getvalue(), cells)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _global_generator(index: int) -> object:
    """The worker's own, which it seeds, and not a copy of ours."""
    return GLOBAL_GENERATORS[index]


def _rebuild(pickled: bytes, cells: dict[str, Any]) -> Law:
    linecache.cache.update(cells)
    law: Law = pickle.loads(pickled)
    return law
