"""The process in which a law serves one run. The twin of LawConnection.cs."""
from __future__ import annotations

import base64
import contextlib
import faulthandler
import inspect
import io
import json
import os
import pickle
import random
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import numpy as np

from ._fingerprint import random_generators
from ._laws import Law
from ._sockets import frame, read_frame
from ._state import Layout

_ANSWER, _WARNING = b"\0", b"\1"
_SHARED_GENERATOR = (
    "draws from a random generator that was made before the run, and so gets the same numbers on every seed. "
    "Make the generator in the law, from state.seed."
)

Loader = Callable[[dict[str, Any]], Law]


def main() -> NoReturn:
    """A fresh Python that the engine started, and that is sent its law."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    work(*take_standard_streams(), _unpack, is_forked=False)
    os._exit(0)


def work(source: int, sink: int, load: Loader, is_forked: bool) -> None:
    with open(source, "rb", closefd=False) as incoming, open(sink, "wb", closefd=False) as outgoing:
        try:
            failure = _converse(incoming, outgoing, load, is_forked)
        except BaseException as error:
            failure = user_traceback(error)
        flush()
        with contextlib.suppress(OSError):
            os.write(sink, failure.encode(errors="backslashreplace"))


def take_standard_streams() -> tuple[int, int]:
    """Our input and output belong to the engine. What the law prints goes with the messages."""
    streams = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.dont_write_bytecode = True
    return streams


def user_traceback(error: BaseException) -> str:
    """The traceback from the first frame that is not ours or the import system's."""
    frames = error.__traceback__
    ours = (os.path.dirname(__file__) + os.sep, "<frozen ")
    while frames is not None and frames.tb_frame.f_code.co_filename.startswith(ours):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip()


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()


def _unpack(told: dict[str, Any]) -> Law:
    try:
        law: Law = pickle.loads(base64.b64decode(told["pickle"]))()
    except Exception as error:
        raise RuntimeError("a fresh Python could not rebuild the law. Name it by file, as FILE.py:NAME.") from error
    return law


def _converse(incoming: io.BufferedIOBase, outgoing: io.BufferedIOBase, load: Loader, is_forked: bool) -> str:
    """Answers one run's states, and returns why it stopped early, if it did."""
    def send(message: bytes) -> None:
        flush()
        outgoing.write(message)
        outgoing.flush()

    # On a crash or the alarm, the stack goes to the engine and the process ends, even from within compiled code.
    faulthandler.enable(outgoing.fileno(), all_threads=False)
    told = json.loads(read_frame(incoming))
    layout, law, decide = Layout(told), load(told), None
    alarm = (_signal_alarm if is_forked else _thread_alarm)(outgoing.fileno())
    _seed(told["seed"])
    generators = random_generators(law)
    undrawn = pickle.dumps(generators)
    send(_ANSWER)
    for content in _frames(incoming):
        state = layout.read(content)
        alarm(told["timeout"])
        try:
            if decide is None:
                decide = law.start(told["parameters"])
            commands = decide(state)
            commands = list(commands) if isinstance(commands, Iterator) else commands
        finally:
            alarm(0)
        try:
            answer = layout.write(commands, state)
        except ValueError as error:
            return f"{_place_of(decide)}It returned {error}."
        if generators and pickle.dumps(generators) != undrawn:
            generators = []
            send(_WARNING + frame(_SHARED_GENERATOR.encode()))
        send(_ANSWER + answer)
    return ""


def _frames(incoming: io.BufferedIOBase) -> Iterator[bytearray]:
    with contextlib.suppress(EOFError):
        while True:
            yield read_frame(incoming)


def _signal_alarm(sink: int) -> Callable[[float], object]:
    faulthandler.register(signal.SIGALRM, sink, all_threads=False, chain=True)
    return lambda seconds: signal.setitimer(signal.ITIMER_REAL, seconds)


def _thread_alarm(sink: int) -> Callable[[float], object]:
    """Slower than a signal, since it starts a thread each time, but every system has it."""
    def alarm(seconds: float) -> None:
        if seconds:
            faulthandler.dump_traceback_later(seconds, file=sink, exit=True)
        else:
            faulthandler.cancel_dump_traceback_later()

    return alarm


def _seed(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)
    if torch := sys.modules.get("torch"):
        torch.manual_seed(seed)


def _place_of(decide: Any) -> str:
    function = getattr(decide, "func", decide)
    code = getattr(inspect.unwrap(function), "__code__", None) or getattr(type(function).__call__, "__code__", None)
    return f'  File "{code.co_filename}", line {code.co_firstlineno}, in {code.co_name}\n' if code else ""
