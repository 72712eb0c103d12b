"""Whatever can change a law's commands must change its fingerprint, and nothing else should."""
import os
import subprocess
import sys

import pytest

from arzcosim._fingerprint import fingerprint

SOURCE = """
import dataclasses, functools
import numpy as np
from scratch_module import outside
GAIN, WEIGHTS, MODES, UNUSED = 0.5, np.arange(3), {"a", "b", "c"}, 7

@functools.cache
def helper(depth=2):
    return helper(depth - 1) if depth else [GAIN * each for each in WEIGHTS if MODES]

class Base:
    offset = 10
    @property
    def scale(self): return 11

@dataclasses.dataclass
class Law(Base):
    memory: float = 12
    def __call__(self, state): return helper() + np.sin(13) + outside(self.scale)

law = functools.partial(Law(memory=14), 15)
"""


def of(source, outside="def outside(value): return 16"):
    module = type(sys)("scratch_module")
    module.__file__ = "/somewhere/scratch_module.py"
    sys.modules[module.__name__] = module
    try:
        exec(outside, vars(module))
        exec(source, names := {"__name__": module.__name__})
        return fingerprint(names["law"])
    finally:
        del sys.modules[module.__name__]


@pytest.mark.parametrize("old, new", [
    ("0.5", "0.6"), ("arange(3)", "arange(4)"), ('"c"', '"d"'), ("depth=2", "depth=3"), ("10", "0"), ("11", "0"),
    ("13", "0"), ("14", "0"), ("15", "0"), ("np.sin", "np.cos"), ("GAIN *", "GAIN /"),
])
def test_a_change_within_reach_counts(old, new):
    assert of(SOURCE) == of(SOURCE) != of(SOURCE.replace(old, new))


def test_a_change_in_an_imported_helper_counts():
    assert of(SOURCE) != of(SOURCE, outside="def outside(value): return 17")


def test_neither_an_unused_value_nor_the_process_counts():
    assert of(SOURCE) == of(SOURCE.replace(", 7", ", 8"))
    printed = subprocess.check_output(
        [sys.executable, "-c", "from test_fingerprint import *; print(of(SOURCE))"], cwd=os.path.dirname(__file__),
        env={**os.environ, "PYTHONHASHSEED": "5"}, text=True,
    )
    assert printed.strip() == of(SOURCE)


def test_a_variable_counts_if_the_law_can_read_it(monkeypatch):
    def named(state):
        return os.environ["GAP"]

    def computed(state):
        return os.getenv("GA" + state)

    def after(variable):
        before = [fingerprint(law) for law in (named, computed)]
        monkeypatch.setenv(variable, "2")
        return [fingerprint(law) != old for law, old in zip((named, computed), before)]

    assert (after("GAP"), after("OTHER")) == ([True, True], [False, True])


def test_a_module_that_is_imported_when_the_law_runs_counts(monkeypatch, tmp_path):
    def law(state):
        from late_folder import gains
        return gains.GAIN

    def with_gain(gain):
        (tmp_path / "late_folder/gains.py").write_text(f"GAIN = {gain}")
        return fingerprint(law)

    (tmp_path / "late_folder").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    assert with_gain(1) == with_gain(1) != with_gain(2)


def test_a_law_that_cannot_be_read_is_never_taken_for_the_same():
    with open(__file__) as file:
        def law(state):
            return file.read()

        assert fingerprint(law) != fingerprint(law)
