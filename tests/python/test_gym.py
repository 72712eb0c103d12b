"""The Gymnasium environment."""
import os
import subprocess
import sys
import warnings

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from support import PATIENCE_S, QUIETLY, TINY

import arzcosim
from arzcosim._platform import is_portable


def policy(observation):
    return np.tanh(observation[1] - observation[1].mean())


def play(env, seed):
    observation, _ = env.reset(seed=seed)
    is_over = False
    while not is_over:
        observation, _, _, is_over, info = env.step(policy(observation))
    return info


@pytest.mark.parametrize("traits", [{}, {"per": "car", "gives": "accelerations"}])
def test_it_passes_gymnasiums_own_check_and_writes_nothing(traits):
    before = os.listdir()
    with gymnasium.make("arzcosim.gym:Traffic-v0", settings=TINY, **traits) as env, warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env.unwrapped)
    assert os.listdir() == before


@pytest.mark.parametrize("gives", ["gaps", "speeds"])
def test_a_policy_gets_the_same_numbers_as_a_law(tmp_path, gives):
    settings = {**TINY, "link.downlink.loss": "20%"}
    seen = ("density", "forecast_speed")
    with arzcosim.TrafficEnv(settings=settings, gives=gives, observe=seen, periods=3, top_speed=9, out=tmp_path) as env:
        info = play(env, seed=5)
        run = arzcosim.run("ring", law=env.as_law(policy), seed=5, settings=settings, **QUIETLY)
    assert arzcosim.open(info["folder"]).metrics == run.metrics
    assert info["metrics"]["command_age_mean_s"] == pytest.approx(2)


def test_an_action_shows_only_after_the_delay():
    def speeds(action):
        env.reset(seed=1)
        return np.array([env.step(np.full(60, action))[0][1] for _ in range(8)])

    with arzcosim.TrafficEnv(settings=TINY) as env:
        assert (speeds(1) == speeds(-1)).all(axis=1).tolist()[3::4] == [True, False]
        assert (env.state.lanes[0].in_flight.round(9) == 0.8).all()


@pytest.mark.parametrize("mode, how", [("sync", {}), ("async", {"context": "spawn" if is_portable() else "fork"})])
def test_a_vector_of_them_repeats_the_single_one_across_an_episodes_end(mode, how):
    options = {"settings": TINY, "periods": 20}
    with arzcosim.TrafficEnv(**options) as single:
        expected, _ = single.reset(seed=8)
        vector = gymnasium.make_vec("arzcosim.gym:Traffic-v0", 2, mode, how, **options)
        try:
            first, _ = vector.reset(seed=7)
            ends = [vector.step(np.zeros((2, 60), np.float32))[3].tolist() for _ in range(4)]
        finally:
            vector.close()
        single.step(np.zeros(60))
    assert (first[1] == expected).all() and (first[0] != expected).any()
    assert ends == [[False] * 2, [True] * 2, [False] * 2, [False] * 2]


@pytest.mark.parametrize("traits", [{"gives": "accelerations", "on_board": True}, {"gives": "gaps"}])
def test_a_policy_for_single_cars_keeps_its_rows_and_gets_the_same_numbers_as_a_law(tmp_path, traits):
    def follow(observation):
        speed, spacing, leader_speed, _ = observation["cars"].T
        return np.where(observation["mask"], np.tanh(leader_speed - speed + (spacing - 2 * speed) / 9), np.nan)

    settings = {"scenario.length": "400 m", "duration": "60 s", "controller.start": "5 s", "vehicles.acc_share": "50%"}
    seen = ("speed", "spacing", "leader_speed", "x")
    with arzcosim.TrafficEnv(
        "freeway", settings=settings, per="car", observe=seen, periods=3, out=tmp_path, **traits,
    ) as env:
        (observation, _), is_over, rows = env.reset(seed=5), False, {}
        while not is_over:
            assert observation in env.observation_space and observation["mask"].sum() == len(env.state.cars)
            for car, x in zip(env.state.cars.id, env.state.cars.x.astype(np.float32)):
                assert observation["cars"][rows.setdefault(car, np.argmax(observation["cars"][:, 3] == x)), 3] == x
            observation, _, _, is_over, info = env.step(follow(observation))
        run = arzcosim.run("freeway", law=env.as_law(follow), seed=5, settings=settings, **QUIETLY)
    assert len(rows) > len(set(rows.values())), "cars have left, and others have taken their rows"
    assert arzcosim.open(info["folder"]).metrics == run.metrics and "No command" not in " ".join(run.warnings)


def test_cars_beyond_the_rows_are_warned_of():
    with arzcosim.TrafficEnv(settings=TINY, per="car", max_cars=1) as env:
        with pytest.warns(arzcosim.ArzCoSimWarning, match="max_cars"):
            assert env.reset(seed=1)[0]["mask"].tolist() == [1]


def test_it_takes_a_render_mode_as_stable_baselines_asks_for_one():
    with pytest.warns(UserWarning, match="render_mode"):
        gymnasium.make("arzcosim.gym:Traffic-v0", render_mode="rgb_array").close()


def test_no_channel_or_thread_is_open_when_a_vector_forks():
    script = """if True:
        import os, sys, arzcosim.gym
        threads = len(os.listdir("/proc/self/task"))
        env = arzcosim.TrafficEnv(settings={"duration": "2 s", "controller.start": "1 s"})
        env.reset()
        print("grpc" in sys.modules, len(os.listdir("/proc/self/task")) - threads)
    """
    assert subprocess.check_output([sys.executable, "-c", script], timeout=PATIENCE_S) == b"False 0\n"


def test_misuse_is_explained():
    with pytest.raises(arzcosim.InputError, match="Did you mean 'link.delay'"):
        arzcosim.TrafficEnv(settings={"link.dealy": 1})
    with arzcosim.TrafficEnv(settings=TINY) as env:
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step(np.zeros(60))
        env.reset(seed=1)
        for action, expected in [(np.zeros(3), r"\(60,\)"), (np.full(60, np.nan), "NaN")]:
            with pytest.raises(arzcosim.InputError, match=expected):
                env.step(action)
