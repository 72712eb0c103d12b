"""The path without fork and Unix sockets, which Windows and macOS take. .ci/python runs all the other tests on it."""
import json
import linecache
import socket
import subprocess
import sys
import threading

import pytest
from support import PATIENCE_S, QUIETLY, TINY

import arzcosim
from arzcosim._engine import Engine
from arzcosim._sockets import frame

CELL = """
import numpy as np
GAIN = 0.5
def helper(lane): return GAIN * (lane.speed - lane.speed.mean()) + np.random.random() / 10
def noisy(state): return [1.5 + helper(lane) for lane in state.lanes]
def broken(state): return helper(state.lanes)
"""


def as_in_a_notebook():
    linecache.cache["<cell 1>"] = (len(CELL), None, CELL.splitlines(keepends=True), "<cell 1>")
    exec(compile(CELL, "<cell 1>", "exec"), names := {"__name__": "__main__"})
    return [names["noisy"], names["broken"]]


def test_a_notebooks_laws_give_the_same_results_and_tracebacks_both_ways(monkeypatch, tmp_path):
    found = []
    for way in "01":
        monkeypatch.setenv("ARZCOSIM_PORTABLE", way)
        study = arzcosim.compare("ring", as_in_a_notebook(), seeds=1, settings=TINY, out=tmp_path / way, **QUIETLY)
        found.append((study.runs[0].metrics, study.runs[1].error))
    assert found[0] == found[1]
    assert found[0][0]["commands_applied"] > 0 and "return helper(state.lanes)" in found[0][1]


def test_a_law_that_cannot_be_sent_is_told_what_to_do(monkeypatch):
    monkeypatch.setenv("ARZCOSIM_PORTABLE", "1")
    lock = threading.Lock()
    with pytest.raises(arzcosim.InputError, match="'lambda' cannot be sent.*lock.*__init__"):
        arzcosim.run("ring", law=lambda state: lock.locked())


def test_the_engine_serves_only_who_shows_its_token(monkeypatch, tmp_path):
    monkeypatch.setenv("ARZCOSIM_PORTABLE", "1")
    engine = Engine.get()

    def is_served(token, folder):
        words = ["run", "pde", "--set", "duration=1s", "--no-report", "--out", str(folder)]
        request = frame(json.dumps({"call": "execute", "arguments": words, "laws": []}).encode()) + frame(b"")
        with socket.create_connection(("127.0.0.1", engine.port), PATIENCE_S) as line, line.makefile("rb") as answers:
            line.sendall(token + request)
            try:
                answers.read()
            except ConnectionResetError:
                pass
        return folder.exists()

    assert not is_served(b"0" * len(engine._token), tmp_path / "stranger")
    assert is_served(engine._token, tmp_path / "owner")


def test_it_needs_nothing_that_windows_lacks(monkeypatch, tmp_path):
    monkeypatch.setenv("ARZCOSIM_PORTABLE", "1")
    script = """if True:
        import os, signal, socket
        del os.fork, os.killpg, os.setsid, signal.SIGALRM, signal.setitimer, socket.AF_UNIX
        import arzcosim
        run = arzcosim.run("pde", law=lambda state: [1.5 + 0 * state.lanes[0].x], settings={"duration": "9 s"},
                           report=False)
        print(run.metrics["commands_applied"] > 0)
    """
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, timeout=PATIENCE_S) == b"True\n"
