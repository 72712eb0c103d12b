"""Python laws in runs and studies."""
import ctypes
import dataclasses
import itertools
import os
import pickle
import re
import sys
import time

import numpy as np
import pytest
from support import QUIETLY, TINY, TINY_FLAGS, command

import arzcosim


def everywhere(state, value):
    return [np.full(lane.x.size, value) for lane in state.lanes]


def test_a_law_meets_the_same_link_and_limits_as_ours():
    lossy = {**TINY, "link.downlink.loss": "30%", "controller.time_gap": "3 s"}
    study = arzcosim.compare("ring", ["fixed", lambda state: everywhere(state, 9)], seeds=2, settings=lossy, **QUIETLY)
    metrics = {(run.law, run.seed): run.metrics for run in study.runs}
    assert metrics["lambda", 1] == metrics["fixed", 1] != metrics["fixed", 2] == metrics["lambda", 2]
    assert metrics["lambda", 1]["commands_lost"] > 0


def test_a_speed_law_slows_the_ring_through_the_link():
    crawl = arzcosim.law(lambda state: everywhere(state, 1), name="crawl", gives="speeds")
    run = arzcosim.run("ring", law=crawl, settings={**TINY, "duration": "90 s"}, **QUIETLY)
    assert run.metrics["command_age_mean_s"] == pytest.approx(2)
    assert run.metrics["speed_mean_mps"] < 2


def test_each_run_starts_from_a_fresh_state():
    calls = itertools.count()

    def counting(state):
        return everywhere(state, 1 + next(calls) / 100 + np.random.random() / 100)

    class Counter:
        def __call__(self, state):
            return counting(state)

    study = arzcosim.compare("ring", [counting, Counter], seeds=2, settings=TINY, jobs=1, **QUIETLY)
    gaps = [run.table("commands").sort_values("issued_s")["gap_s"].tolist() for run in study.runs]
    assert all(1 <= each[0] < 1.01 < 1.3 < each[-1] for each in gaps)
    assert gaps[0] == gaps[2] != gaps[1] == gaps[3]


def test_a_law_sees_its_commands_in_flight_and_a_forecast_that_beats_the_present(tmp_path):
    def watch(state):
        with open(tmp_path / "seen", "ab") as file:
            pickle.dump(state, file)
        return everywhere(state, 1.5 + (state.time - 200) / 1000 if state.time > 200 else 9)

    settings = {"scenario.length": "500 m", "controller.start": "200 s", "duration": "240 s"}
    arzcosim.run("ring", law=watch, settings=settings, **QUIETLY)
    with open(tmp_path / "seen", "rb") as file:
        states = [pickle.load(file) for _ in range(80)]
    lanes = [state.lanes[0] for state in states]
    assert (states[0].time, states[-1].horizon) == (200, pytest.approx(4))
    assert lanes[0].in_flight.shape == (0, 100) and lanes[1].in_flight[:, 0].tolist() == [3]
    assert lanes[-1].in_flight[:, 0] == pytest.approx(1.5 + (39 - np.arange(8) / 2) / 1000)

    def error(name):
        return np.mean([(getattr(now, name) - later.speed) ** 2 for now, later in zip(lanes[20:], lanes[28:])])

    assert error("forecast_speed") < error("speed") / 2


def test_a_law_on_the_models_coefficients_calms_the_pde_and_sumo(tmp_path):
    def feedback(state, rate=0.1):
        """Makes v_t = c4 v_x - rate v of the forecast."""
        gaps = []
        for lane in state.lanes:
            model = lane.model
            v = lane.forecast_speed - model.speed
            w = lane.forecast_density - model.density + model.coupling * v
            gaps.append(state.time_gap + (rate * v - model.c5 * w) / model.c6)
        (tmp_path / "model").write_bytes(pickle.dumps(model))
        return gaps

    ring = {"scenario.length": "500 m", "controller.start": "150 s", "duration": "350 s", "link.delay": "1 s"}
    for name, settings in [("ring", ring), ("pde", {})]:
        study = arzcosim.compare(name, ["none", feedback], seeds=1, settings=settings, **QUIETLY)
        uncontrolled, controlled = study.results["speed_std_mps"]
        assert controlled < 0.7 * uncontrolled

    # The steady flow of the paper's Table I, and how the coefficients follow from it.
    model = pickle.loads((tmp_path / "model").read_bytes())
    assert model.density * model.speed == pytest.approx(1200 / 3600)
    assert 1 / model.density == pytest.approx(5 + model.mixed_gap * model.speed)
    assert (model.c1, model.c4) == pytest.approx((model.speed, 5 / model.mixed_gap))
    assert model.c2 == pytest.approx(1 / (model.relaxation * model.speed))
    assert model.c5 == pytest.approx(1 / (model.density**2 * model.mixed_gap * model.relaxation))
    assert (model.c3, model.c7) == pytest.approx((model.coupling * model.c6, 5 * model.density**2 / model.speed))


def test_a_law_is_warned_of_its_gaps_and_has_a_model_in_free_flow(tmp_path):
    def too_long(state):
        assert np.isfinite(dataclasses.astuple(state.lanes[0].model)).all()
        return everywhere(state, 9)

    run = arzcosim.run("platoon", law=too_long, settings={"scenario.followers": 10, "duration": "40 s"}, **QUIETLY)
    said = " ".join(run.warnings)
    assert "100% of the commands were at a gap limit" in said and "not the set 1.50 s" in said
    assert "acts in congestion only" not in said


def test_a_law_may_send_nothing_to_a_part_of_the_road_or_to_all():
    def first_half(state):
        return [np.ma.masked_where(lane.x > 150, lane.x * 0 + 2) for lane in state.lanes]

    laws = ["none", lambda state: None, first_half, arzcosim.law(lambda state: everywhere(state, 2), name="whole")]
    none, silent, half, whole = arzcosim.compare("ring", laws, seeds=1, settings=TINY, **QUIETLY).runs
    assert silent.metrics["speed_std_mps"] == none.metrics["speed_std_mps"]
    assert 0 < half.metrics["commands_issued"] < whole.metrics["commands_issued"]


def test_a_generator_from_before_the_run_is_warned_of():
    shared = np.random.default_rng(1)

    def careless(state):
        return everywhere(state, 1.5 + shared.random() / 100)

    def careful(state):
        return everywhere(state, 1.5 + np.random.default_rng(state.seed).random() / 100)

    study = arzcosim.compare("pde", [careless, careful], seeds=1, settings={"duration": "2 s"}, **QUIETLY)
    assert ["same numbers on every seed" in " ".join(run.warnings) for run in study.runs] == [True, False]


def test_a_law_reads_the_environment_as_it_is_at_the_call(monkeypatch, tmp_path):
    def gap_under(value):
        monkeypatch.setenv("GAP", value)
        study = arzcosim.compare("pde", [law], seeds=1, settings={"duration": "20 s"}, out=out, **QUIETLY)
        return round(study.results.time_gap_mean_s[0], 1)

    out = tmp_path / "out"
    source = "import os\ndef own(state): return [0 * state.lanes[0].x + float(os.getenv('GAP'))]"
    (tmp_path / "law.py").write_text(source)
    for law in lambda state: everywhere(state, float(os.environ["GAP"])), f"{tmp_path}/law.py:own":
        assert [gap_under("1.4"), gap_under("1.6")] == [1.4, 1.6]


def raises(state):
    return 1 / 0


def sleeps(state):
    time.sleep(1e6)


def spins_in_compiled_code(state):
    re.match("(a*)*b", "a" * 99)


def crashes(state):
    ctypes.string_at(0)


def exits(state):
    sys.exit(3)


def gives_nan(state):
    return everywhere(state, np.nan)


def gives_one_array(state):
    return state.lanes[0].speed


def gives_text(state):
    return "1.5 s"


def test_a_failing_law_fails_its_own_run_with_its_own_traceback():
    causes = {
        raises: "return 1 / 0", sleeps: "did not answer within 1 s", spins_in_compiled_code: "did not answer within",
        crashes: "Segmentation fault", exits: "SystemExit: 3", gives_nan: "NaN", gives_one_array: "[(60,)]",
        gives_text: "returned '1.5 s'",
    }
    settings = {**TINY, "controller.law_timeout": "1 s"}
    with pytest.warns(arzcosim.ArzCoSimWarning, match="ZeroDivisionError"):
        study = arzcosim.compare("ring", [*causes, "none"], seeds=1, settings=settings, jobs=3, **QUIETLY)
    assert study.results["status"].tolist() == ["failed"] * len(causes) + ["completed"]
    for run, (law, cause) in zip(study.failures, causes.items()):
        assert cause in run.error and __file__ in run.error and f"in {law.__name__}" in run.error
        assert "_worker.py" not in run.error and "pytest" not in run.error.replace(__file__, "")
    with pytest.raises(arzcosim.RunFailedError, match="ZeroDivisionError"):
        arzcosim.run("ring", law=raises, settings=TINY, **QUIETLY)


def test_a_study_resumes_only_while_the_law_is_unchanged(tmp_path):
    gap = [1.4]

    def finished():
        law = arzcosim.law(lambda state: everywhere(state, gap[0]), name="own")
        (run,) = arzcosim.compare("ring", [law], seeds=1, settings=TINY, out=tmp_path, **QUIETLY).runs
        return (run.folder / "summary.json").stat().st_mtime_ns, round(run.metrics["time_gap_mean_s"], 2)

    first = finished()
    assert finished() == first
    gap[0] = 1.6
    assert (first[1], finished()[1]) == (1.4, 1.6)


def test_the_command_line_takes_a_law_by_file_and_follows_its_source(tmp_path):
    (tmp_path / "plain").mkdir()
    (tmp_path / "plain/helper.py").write_text("GAP = 1.4\n")
    (tmp_path / "my laws.py").write_text(
        "import plain.helper\nprint('loading')\n"
        "def own(state): return [0 * lane.x + plain.helper.GAP for lane in state.lanes]\n"
    )

    def compare():
        flags = ["--laws", "my laws.py:own", "--seeds", "1", "--no-report", "--out", "out"]
        done = command("compare", "ring", *TINY_FLAGS, *flags, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return "already finished" in done.stderr, round(arzcosim.open(tmp_path / "out").results.time_gap_mean_s[0], 2)

    assert [compare(), compare()] == [(False, 1.4), (True, 1.4)]
    (tmp_path / "plain/helper.py").write_text("GAP = 1.60\n")
    assert compare() == (False, 1.6)


@pytest.mark.parametrize("source, name, expected", [
    ("def own(state): pass", "onw", "has no 'onw'. It has: own"),
    ("def own(state: pass", "own", "SyntaxError"),
    ("def predictor(state): pass", "predictor", "built-in law"),
])
def test_a_law_file_that_cannot_serve_is_bad_input(tmp_path, source, name, expected):
    (tmp_path / "laws.py").write_text(source)
    with pytest.raises(arzcosim.InputError, match=expected):
        arzcosim.run("ring", law=f"{tmp_path}/laws.py:{name}")


@pytest.mark.parametrize("text", ["controller: {law: '%s'}", "sweep: {vary: {controller.law: ['%s']}}"])
def test_an_experiment_file_cannot_run_code(tmp_path, text):
    (tmp_path / "laws.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')\ndef own(state): pass")
    (tmp_path / "e.yaml").write_text(text % f"{tmp_path}/laws.py:own")
    with pytest.raises(arzcosim.InputError, match="only on the command line"):
        arzcosim.sweep(tmp_path / "e.yaml", {"link.delay": [1]})
    assert not (tmp_path / "ran").exists()
