"""A pandas table or an array serves wherever a file does."""
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import arzcosim
from support import QUIETLY, TINY

TIMES = np.arange(21.0)
SPEEDS = np.round(15 + 3 * np.sin(TIMES / 3), 3)
PLATOON = {"scenario.followers": 3, "scenario.leader_unit": "m/s"}


def behind(drive):
    return arzcosim.run("platoon", law="none", settings={**PLATOON, "scenario.leader": drive}, **QUIETLY).metrics


@pytest.fixture(scope="module")
def behind_file():
    Path("drive.csv").write_text("time,speed\n" + "".join(f"{t},{v}\n" for t, v in zip(TIMES, SPEEDS)))
    return behind("drive.csv")


@pytest.mark.parametrize("drive", [
    pd.DataFrame({"note": 'a, "b"', "time": TIMES, "speed": SPEEDS}, index=np.arange(21) * 3),
    pd.DataFrame({"speed": SPEEDS}, index=pd.Timestamp("2026-03-01 23:59:50+01:00") + pd.to_timedelta(TIMES, "s")),
    pd.Series(SPEEDS, index=pd.to_timedelta(TIMES, "s")),
    np.array([TIMES, SPEEDS]).T,
], ids=["columns", "dates", "series", "array"])
def test_a_drive_gives_what_its_file_gives(drive, behind_file):
    assert behind(drive) == behind_file


def test_a_sweep_takes_traces_and_resumes_on_the_same_ones():
    def sweep():
        traces = [np.full(5, 1.0), pd.Series(pd.to_timedelta([3000] * 5, "ms"))]
        uplink = {"trace": pd.Series([0], name="lag_s")}
        settings = {**TINY, "link": {"downlink": {"trace_unit": "s"}, "uplink": uplink}}
        return arzcosim.sweep("ring", {"link.downlink.trace": traces}, seeds=1, settings=settings, jobs=1, **QUIETLY)

    results = sweep().results
    assert list(results["command_age_mean_s"].round()) == [1, 3]
    assert list(sweep().results["folder"]) == list(results["folder"])


@pytest.mark.parametrize("key, value, said", [
    ("duration", pd.DataFrame({"a": [1]}), "duration takes no table"),
    ("scenario.leader", np.array([["a", "b"]]), "must hold numbers only"),
    ("scenario.leader", np.zeros((2, 2, 2)), "of the shape"),
    ("scenario.leader", pd.DataFrame({"time": TIMES, "speed": np.nan}), "column 'speed' has no numbers"),
])
def test_a_table_that_cannot_serve_is_refused_with_the_cause(key, value, said):
    with pytest.raises(arzcosim.InputError, match=said):
        arzcosim.run("platoon", settings={key: value}, **QUIETLY)
