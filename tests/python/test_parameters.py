"""A law's keywords as the keys law.NAME."""
import pickle
from pathlib import Path

import numpy as np
import pytest
from support import QUIETLY

import arzcosim

SHORT = {"duration": "2 s"}


def level(state, gap=1.4):
    return [np.full(lane.x.size, gap) for lane in state.lanes]


def test_a_sweep_varies_stores_and_resumes_them(tmp_path, capsys):
    def sweep(gaps):
        options = {"laws": ["none", level], "seeds": 1, "settings": {"duration": "20 s"}, "report": False}
        return arzcosim.sweep("pde", {"law.gap": gaps}, out=tmp_path, **options)

    study = sweep([1.45, 1.55])
    own = study.results[study.results.law == "level"]
    assert own["law.gap"].tolist() == [1.45, 1.55] == own["law.gap_value"].tolist()
    assert own.time_gap_mean_s.tolist() == pytest.approx([1.45, 1.55], abs=0.02)
    assert study.results.folder.nunique() == 3, "no control is run once"
    stored = study.runs[-1].folder / "experiment.yaml"
    assert stored.read_text().endswith("law:\n  gap: 1.55\n")
    assert arzcosim.run(stored, law=level, **QUIETLY).metrics == study.runs[-1].metrics
    sweep([1.45, 1.5])
    assert "3 runs, of which 2 are already finished" in capsys.readouterr().err


def test_each_arrives_with_the_type_of_its_default_also_from_a_stored_file(tmp_path):
    class Law:
        def __init__(self, count=1, speed=1.0, mode="a", file=Path("a"), gains=(1.0, 2.0), same=np.float32(0.1)):
            self.given = [count, speed, mode, file, gains, same]

        def __call__(self, state, is_on=False, *, limit=None, label=None, reach=1.0, tiny=1.0):
            (tmp_path / "given").write_bytes(pickle.dumps([*self.given, is_on, limit, label, reach, tiny]))

    (tmp_path / "e.yaml").write_text(
        "plant: pde\nduration: 2 s\nlaw: {count: 9007199254740993, speed: 36 km/h, mode: 'x: \"7', file: b.npz,\n"
        "  gains: [3, 50%], is_on: yes, limit: 2 min, label: b, reach: inf, tiny: 1e-40}"
    )
    expected = [
        2**53 + 1, 10.0, 'x: "7', tmp_path / "b.npz", (3.0, 0.5), np.float32(0.1), True, 120, "b", np.inf, 1e-40,
    ]
    experiment = tmp_path / "e.yaml"
    for _ in range(2):
        experiment = arzcosim.run(experiment, law=Law, **QUIETLY).folder / "experiment.yaml"
        given = pickle.loads((tmp_path / "given").read_bytes())
        assert given == expected and list(map(type, given)) == list(map(type, expected))


@pytest.mark.parametrize("law, settings, expected", [
    (level, {"law.gapp": 1}, "unknown key 'law.gapp'. Did you mean 'law.gap'"),
    (level, {"law.gap": "wide"}, "law.gap: 'wide' is not a number"),
    (level, {"law.gap": float("nan")}, "is not a number"),
    (level, {"law.gap": [1, 2]}, "a single value"),
    (lambda state: None, {"law.gap": 1}, "declares no parameter"),
    ("predictor", {"law.gain": 1}, "for a law of your own"),
    ("predictor", {"law": "none"}, "Did you mean 'controller.law'"),
])
def test_one_that_is_unknown_or_does_not_fit_is_an_error(tmp_path, law, settings, expected):
    with pytest.raises(arzcosim.InputError, match=expected):
        arzcosim.run("pde", law=law, settings={**SHORT, **settings}, out=tmp_path / "out")
    with pytest.raises(arzcosim.InputError, match=expected):
        arzcosim.compare("pde", ["none", law], settings={**SHORT, **settings}, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
