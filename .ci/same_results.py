"""Two result folders must have the same tables and summaries, but for the last digits: same_results.py ONE OTHER"""
import math
import re
import sys
from pathlib import Path

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")


def results(folder: str) -> dict[str, str]:
    files = [*Path(folder).glob("*.csv"), *Path(folder).glob("*.json")]
    return {path.name: path.read_text("utf-8") for path in files}


one, other = map(results, sys.argv[1:])
assert one and one.keys() == other.keys(), (one.keys(), other.keys())
unequal = [name for name in one if one[name] != other[name]]
for name in unequal:
    ours, theirs = NUMBER.split(one[name]), NUMBER.split(other[name])
    assert ours[::2] == theirs[::2], f"{name} differs in its text"
    for a, b in zip(ours[1::2], theirs[1::2]):
        # Each system has its own exp and pow.
        assert math.isclose(float(a), float(b), rel_tol=1e-8, abs_tol=1e-10), f"{name}: {a} against {b}"
print(f"{sys.argv[2]}: {len(one) - len(unequal)} files are equal, and {len(unequal)} differ in last digits")
