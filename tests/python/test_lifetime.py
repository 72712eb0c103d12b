"""Nothing outlives Python, however it ends."""
import json
import os
import signal
import subprocess
import sys

import pytest
from support import PATIENCE_S, descendants, is_running, wait_for

SCRIPT = """
import signal, sys, time, arzcosim
signal.signal(signal.SIGINT, signal.default_int_handler)

def stuck(state):
    open("reached", "w")
    time.sleep(1e6)

try:
    arzcosim.compare("ring", [stuck], seeds=2, jobs=1, out="out", settings={"controller.start": "1 s"})
except KeyboardInterrupt:
    print(arzcosim.open("out").results["status"].tolist())
    print(arzcosim.run("pde", settings={"duration": "5 s"}, report=False).status)
"""


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_study_ends_in_order(tmp_path, tmp_path_factory, how):
    temporary = tmp_path_factory.mktemp("t")
    with subprocess.Popen(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, stdout=subprocess.PIPE, text=True, start_new_session=True,
        env={**os.environ, "TMPDIR": str(temporary)},
    ) as python:
        wait_for(lambda: (tmp_path / "reached").exists() or python.poll() is not None)
        family = descendants(python.pid)
        assert len(family) >= 3, "the engine, SUMO and the law"
        assert all(folder.stat().st_mode & 0o077 == 0 for folder in temporary.glob("arzcosim-*"))
        os.killpg(python.pid, how)
        printed, _ = python.communicate(timeout=PATIENCE_S)
    wait_for(lambda: not any(map(is_running, family)))
    (summary,) = tmp_path.glob("out/runs/*/summary.json")
    assert json.loads(summary.read_text())["status"] == "interrupted"
    assert not list(temporary.glob("arzcosim-*"))
    assert printed == ("['interrupted', 'not_run']\ncompleted\n" if how == signal.SIGINT else "")
