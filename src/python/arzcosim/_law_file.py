"""Offers a law that the command line names as FILE.py:NAME. LawFiles.cs starts it, and reads one line of JSON."""
import functools
import importlib.util
import json
import os
import sys
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._laws import Law, law
from ._platform import is_portable


def load(file: Path, source: bytes, name: str) -> Law:
    # As for a script, the modules beside the file can be imported.
    sys.path.insert(0, str(file.parent))
    spec = importlib.util.spec_from_file_location(file.stem, file)
    assert spec is not None
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(file.stem, module)
    # Python's cache of compiled files misses an edit that keeps the size and falls in the same second.
    exec(compile(source, str(file), "exec", dont_inherit=True), vars(module))
    if name not in vars(module):
        known = [key for key, value in vars(module).items() if callable(value) and not key.startswith("_")]
        raise InputError(f"{file} has no '{name}'. It has: {', '.join(known) or 'no function or class'}.")
    found = vars(module)[name]
    return found if isinstance(found, Law) else law(found, name=name)


def main(file: str, name: str) -> None:
    try:
        from ._offer import fresh_worker, offer
        from ._worker import take_standard_streams, user_traceback
    except ImportError as error:
        text = f"a law needs numpy, and {sys.executable} says: {error}. ARZCOSIM_PYTHON names another Python."
        print(json.dumps({"error": text}))
        return
    lifeline, engine = take_standard_streams()

    def tell(told: dict[str, Any]) -> None:
        sys.stdout.flush()
        print(json.dumps(told), file=os.fdopen(engine, "w", closefd=False), flush=True)

    try:
        loader = functools.partial(load, Path(file), Path(file).read_bytes(), name)
        found = loader()
    except BaseException as error:
        text = str(error) if isinstance(error, InputError) else f"{file} failed to load:\n{user_traceback(error)}"
        tell({"error": text})
        return
    if is_portable():
        tell(offer(found, **fresh_worker(loader)))
        return
    from ._host import listen, serve

    listener = listen()
    tell(offer(found, socket=listener.getsockname()))
    serve(listener, {found.name: found}, [lifeline])
