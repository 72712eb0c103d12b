"""The engine: a child process that does all the work. The twin of EngineHost.cs and EngineConnection.cs.

We reach it over plain sockets, with no thread or library of their own, so this process can fork at any time.
"""
from __future__ import annotations

import contextlib
import io
import json
import os
import shutil
import socket
import subprocess
import sys
import threading
import weakref
from typing import Any

from .__main__ import engine_command
from ._errors import InputError, RunFailedError
from ._platform import engine_environment, is_portable
from ._sockets import SocketReader, frame, private_socket_path, read_frame

_TIME_TO_END_S = 15
_VARIABLES_THAT_MATTER = ("PATH", "PYTHONPATH", "LD_LIBRARY_PATH", "DISPLAY", "SUMO", "SLURM", "SBATCH", "ARZCOSIM")
_HAS_ENDED = "the engine has ended. The next call starts a new one."

Message = tuple[dict[str, Any], bytearray]


class Engine:
    """It ends when nothing refers to it any more, or with Python: it watches a pipe that only we hold open."""

    _current: Engine | None = None
    _starting = threading.Lock()
    _all: weakref.WeakSet[Engine] = weakref.WeakSet()
    # A forked child must not free its parent's engines.
    _inherited: list[Engine] = []

    def __init__(self) -> None:
        self.surroundings = _surroundings()
        self.owner = os.getpid()
        self._path = "" if is_portable() else private_socket_path()
        command = [*engine_command(), "engine", *([self._path] if self._path else [])]
        # A group of its own keeps a terminal's Ctrl-C from it, so that we can stop its work in order.
        try:
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, env=engine_environment(),
                start_new_session=True, creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            _remove_folder_of(self._path)
            raise RunFailedError(f"could not start {command[0]}: {error.strerror}") from None
        self._end = weakref.finalize(self, _end, self._process, self._path, self.owner)
        self._all.add(self)
        assert self._process.stdout is not None
        self.lifeline = self._process.stdout
        """After its first line, this pipe only ever ends, when the engine does."""
        words = self.lifeline.readline().split()
        if len(words) != 3 or words[0] != b"ready":
            self._end()
            raise RunFailedError(f"the engine ended at its start, with exit code {self._process.returncode}.")
        self.port, self._token = int(words[1]), words[2]

    @classmethod
    def get(cls) -> Engine:
        """An engine that has this process's present folder and variables, so that paths mean the same to both."""
        with cls._starting:
            if cls._current is None or not cls._current.is_alive or cls._current.surroundings != _surroundings():
                cls._current = Engine()
            return cls._current

    @property
    def is_alive(self) -> bool:
        return self.owner == os.getpid() and self._process.poll() is None

    def dial(self) -> socket.socket:
        line = socket.socket(socket.AF_UNIX if self._path else socket.AF_INET)
        try:
            line.settimeout(None)
            line.connect(self._path or ("127.0.0.1", self.port))
            if not self._path:
                line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            line.sendall(self._token)
        except OSError:
            line.close()
            raise RunFailedError(_HAS_ENDED) from None
        return line

    @classmethod
    def _forget_in_child(cls) -> None:
        cls._inherited += cls._all
        for engine in cls._inherited:
            assert engine._process.stdin is not None
            engine._process.stdin.close()
        cls._current, cls._starting, cls._all = None, threading.Lock(), weakref.WeakSet()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=Engine._forget_in_child)


class Connection:
    """Carries one command, one question or one environment. A message is a frame of JSON and a frame of bytes."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._socket = engine.dial()
        self._incoming = io.BufferedReader(SocketReader(self._socket), 1 << 16)
        self._close = weakref.finalize(self, _hang_up, self._socket, engine)

    @property
    def is_open(self) -> bool:
        return self._close.alive and self.engine.is_alive

    def ask(self, request: dict[str, Any], body: bytes = b"") -> Message:
        """Sends a request, and gives the first answer."""
        message = frame(json.dumps(request, ensure_ascii=False).encode()) + frame(body)
        return self._exchange(message)

    def receive(self) -> Message:
        return self._exchange(b"")

    def close(self) -> None:
        """Interrupts what is under way, and waits until it has ended."""
        self._close()

    def _exchange(self, message: bytes) -> Message:
        try:
            if message:
                self._socket.sendall(message)
            answer, body = json.loads(read_frame(self._incoming)), read_frame(self._incoming)
        except BaseException as error:
            # After Ctrl-C, the answer that is still to come would be taken for the next one.
            self.close()
            if isinstance(error, (EOFError, OSError)):
                raise RunFailedError(_HAS_ENDED) from None
            raise
        if "error" in answer:
            raise (InputError if answer["is_bad_input"] else RunFailedError)(answer["error"])
        return answer, body


def _surroundings() -> tuple[str, dict[str, str]]:
    return os.getcwd(), {key: value for key, value in os.environ.items() if key.startswith(_VARIABLES_THAT_MATTER)}


def _hang_up(line: socket.socket, engine: Engine) -> None:
    with line, contextlib.suppress(OSError):
        if engine.is_alive:
            line.shutdown(socket.SHUT_WR)
            SocketReader(line).readall()


def _end(process: subprocess.Popen[bytes], path: str, owner: int) -> None:
    if owner != os.getpid():
        return
    assert process.stdin is not None and process.stdout is not None
    process.stdin.close()
    try:
        process.wait(_TIME_TO_END_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    process.stdout.close()
    _remove_folder_of(path)


def _remove_folder_of(path: str) -> None:
    if path:
        shutil.rmtree(os.path.dirname(path), ignore_errors=True)
