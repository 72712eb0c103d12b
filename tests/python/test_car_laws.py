"""Laws for single cars."""
import pickle
import time

import numpy as np
import pytest
from support import QUIETLY, REPOSITORY, TINY

import arzcosim

EXAMPLES = REPOSITORY / "examples/python/car_laws.py"


def watched(tmp_path, settings, **traits):
    """A run under a law that sends nothing, and the states that it was given."""
    def watch(state):
        with open(tmp_path / "seen", "ab") as file:
            pickle.dump(state, file)

    law = arzcosim.law(watch, per="car", **traits)
    run = arzcosim.run("ring", law=law, settings={**TINY, **settings}, **QUIETLY)
    with open(tmp_path / "seen", "rb") as file:
        return run, [pickle.load(file) for _ in range(40)]


@pytest.mark.parametrize("on_board, age", [(False, 1.5), (True, 0)])
def test_a_law_sees_its_cars_as_they_were_when_they_reported(tmp_path, on_board, age):
    settings = {"link.uplink.delay": "1.5 s", "output.trajectories": True}
    run, states = watched(tmp_path, settings, on_board=on_board)
    state, truth = states[20], run.table("trajectories")
    then = truth[truth.time_s == state.time - age].sort_values("x_m").set_index("vehicle")
    then["leader_speed"] = np.roll(then.speed_mps, -1)
    then["spacing"] = (np.roll(then.x_m, -1) - then.x_m) % 300
    cars, seen = state.cars, then.loc[list(state.cars.id)]
    assert len(cars) > 1 and (cars.age == age).all() and (cars.own_gap == cars.gap).all()
    assert len(state.lanes) == (0 if on_board else 1)
    for given, column in [(cars.x, "x_m"), (cars.speed, "speed_mps"), (cars.leader_speed, "leader_speed")]:
        assert given == pytest.approx(seen[column].to_numpy(), abs=0.02)
    lengths = seen.spacing.to_numpy() - cars.spacing
    assert ((3 < lengths) & (lengths < 6)).all()
    assert "No command was applied" in " ".join(run.warnings)


def test_a_law_on_board_settles_at_the_spacing_of_its_equation(tmp_path):
    (tmp_path / "drive.csv").write_text("time_s,speed_mps\n" + "".join(f"{t},20\n" for t in range(151)))
    settings = {
        "scenario.leader": tmp_path / "drive.csv", "scenario.followers": 4, "vehicles.acc_share": "100%",
        "measure.from": "120 s",
    }
    study = arzcosim.sweep(
        "platoon", {"law.headway": [1.1, 2.2]}, laws=[f"{EXAMPLES}:follow"], seeds=1, settings=settings, **QUIETLY)
    assert study.results["law.headway"].tolist() == [1.1, 2.2]
    assert study.results["spacing_mean_m"].tolist() == pytest.approx([4 + 1.1 * 20, 4 + 2.2 * 20], abs=0.05)


def test_follower_stopper_in_python_is_the_built_in_one():
    settings = {
        **TINY, "duration": "120 s", "controller.stopper_form": "original", "controller.desired_speed": "12.6 km/h",
        "law.desired_speed": "12.6 km/h",
    }
    laws = ["none", "follower-stopper", f"{EXAMPLES}:stopper"]
    none, built_in, own = arzcosim.compare("ring", laws, seeds=1, settings=settings, **QUIETLY).runs
    assert own.metrics == pytest.approx(built_in.metrics, rel=1e-9)
    assert own.metrics["speed_std_mps"] != pytest.approx(none.metrics["speed_std_mps"], rel=0.05)


def test_the_example_loads_a_networks_weights_and_a_study_follows_their_file(tmp_path):
    def speed_under(acceleration):
        np.savez(tmp_path / "w.npz", w0=np.ones((2, 3)), b0=np.ones(2), w1=np.zeros((1, 2)), b1=[acceleration])
        settings = {**TINY, "law.weights": tmp_path / "w.npz"}
        study = arzcosim.compare("ring", [f"{EXAMPLES}:Learned"], seeds=1, settings=settings, out=out, **QUIETLY)
        return study.results.speed_mean_mps[0]

    out = tmp_path / "out"
    assert speed_under(-2) < speed_under(1) / 2


def test_a_car_that_is_sent_nothing_falls_back_as_after_lost_commands():
    def opens(state, until=1e9):
        return np.ma.masked_array(np.full(len(state.cars), 2.5), state.time >= until)

    def only_one(state):
        return [2.5 if car == min(state.cars.id) else None for car in state.cars.id]

    settings = {**TINY, "duration": "60 s", "measure.from": "10 s"}
    law = arzcosim.law(opens, per="car")
    silent = arzcosim.run("ring", law=law, settings={**settings, "law.until": 20}, **QUIETLY)
    outage = [{"from": "20 s"}]
    cut_off = arzcosim.run("ring", law=law, settings={**settings, "link.downlink.outages": outage}, **QUIETLY)
    for name in ("time_gap_mean_s", "speed_std_mps", "commands_applied"):
        assert silent.metrics[name] == cut_off.metrics[name]
    assert 1.6 < silent.metrics["time_gap_mean_s"] < 2.2
    assert arzcosim.run("ring", law=arzcosim.law(only_one, per="car"), settings=TINY, **QUIETLY).table(
        "commands").vehicle.nunique() == 1


def raises(state):
    return state.cars.sped


def hangs(state):
    time.sleep(1e6)


def gives_nan(state):
    return np.nan * state.cars.speed


def gives_too_few(state):
    return state.cars.speed[1:]


def gives_infinity(state):
    return np.inf + state.cars.speed


def test_a_failing_law_fails_its_own_run_with_its_own_traceback():
    causes = {raises: "state.cars.sped", hangs: "within 1 s", gives_nan: "NaN", gives_too_few: "entries of state.cars"}
    laws = [arzcosim.law(each, per="car", gives="accelerations", on_board=True) for each in [*causes, gives_infinity]]
    study = arzcosim.compare("ring", laws, seeds=1, settings={**TINY, "controller.law_timeout": "1 s"}, **QUIETLY)
    assert study.results["status"].tolist() == ["failed"] * 4 + ["completed"]
    for run, (law, cause) in zip(study.failures, causes.items()):
        assert cause in run.error and __file__ in run.error and f"in {law.__name__}" in run.error
    assert study.runs[-1].metrics["collisions"] == 0


@pytest.mark.parametrize("traits, expected", [
    ({"gives": "accelerations"}, "per='car'"), ({"on_board": True}, "per='car'"), ({"per": "lane"}, "per 'node'"),
    ({"per": "car", "gives": "speeds", "trim": True}, "mean gap"), ({"per": "car"}, "PDE plant has none"),
])
def test_a_law_that_cannot_be_is_explained(traits, expected):
    with pytest.raises(arzcosim.InputError, match=expected):
        arzcosim.run("pde", law=arzcosim.law(gives_nan, **traits))


def test_a_scorecard_takes_a_law_with_a_parameter(tmp_path):
    def steady(state, gap=1.5):
        return np.full(len(state.cars), gap)

    settings = {"scenario.followers": 10, "duration": "40 s", "law.gap": 2.5}
    card = arzcosim.scorecard([arzcosim.law(steady, per="car")], cases=["waves"], seeds=1, settings=settings, **QUIETLY)
    scores = arzcosim.open(card.folder).scores.set_index(["case", "law", "metric"])
    none, own = (run.metrics for run in card.runs)
    assert scores.ratio["waves", "steady", "wave_rms_mps"] == pytest.approx(own["wave_rms_mps"] / none["wave_rms_mps"])
    assert own["time_gap_mean_s"] > 2
