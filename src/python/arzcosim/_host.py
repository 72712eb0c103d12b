"""Starts a worker for each run by forking, on Linux.

The host is a process that holds the laws and never calls them. It forks once for each run, so every run starts from
the same state, runs in parallel with the others, and can hang or crash without harm to them.
"""
from __future__ import annotations

import contextlib
import gc
import os
import select
import shutil
import signal
import socket
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import NoReturn

from ._laws import Law
from ._sockets import private_socket_path
from ._worker import flush, work


def listen() -> socket.socket:
    listener = socket.socket(socket.AF_UNIX)
    listener.bind(private_socket_path())
    listener.listen(socket.SOMAXCONN)
    return listener


@contextlib.contextmanager
def hosting(laws: Mapping[str, Law], engine_lifeline: int) -> Iterator[str]:
    """Forks a host from this process as it is now, and gives its socket's path.

    If we are killed, the host ends after the engine. Were it first, the engine would take that for a law's failure.
    """
    with listen() as listener:
        path = listener.getsockname()
        # The host holds both ends, so this pipe stirs only when we write to it.
        told, tell = os.pipe()
        flush()
        with warnings.catch_warnings():
            # Python warns of forking beside threads, such as a notebook's. The host uses none of them.
            warnings.simplefilter("ignore", DeprecationWarning)
            host = os.fork()
        if host == 0:
            serve(listener, laws, [told, engine_lifeline])
    try:
        yield path
    finally:
        os.write(tell, b"end")
        os.close(tell)
        os.close(told)
        with contextlib.suppress(ChildProcessError):
            os.waitpid(host, 0)


def serve(listener: socket.socket, laws: Mapping[str, Law], lifelines: Sequence[int]) -> NoReturn:
    """Serves until one of the lifelines stirs, and then ends with all its children."""
    try:
        # In a group of its own it is out of reach of a terminal's Ctrl-C, which the engine answers in order.
        os.setsid()
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        gc.freeze()
        events = select.poll()
        for file in (listener.fileno(), *lifelines):
            events.register(file, select.POLLIN)
        while not any(file in lifelines for file, _ in events.poll()):
            with listener.accept()[0] as connection:
                if os.fork() == 0:
                    _become_worker(connection, laws)
    finally:
        shutil.rmtree(os.path.dirname(listener.getsockname()), ignore_errors=True)
        if os.getpgrp() == os.getpid():
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)


def _become_worker(connection: socket.socket, laws: Mapping[str, Law]) -> NoReturn:
    try:
        for number in (signal.SIGALRM, signal.SIGCHLD, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
        if torch := sys.modules.get("torch"):
            # Its thread pool does not survive a fork.
            torch.set_num_threads(1)
        connection.setblocking(True)
        work(connection.fileno(), connection.fileno(), lambda told: laws[told["law"]], is_forked=True)
    finally:
        os._exit(0)
