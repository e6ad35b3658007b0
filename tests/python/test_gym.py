"""The Gymnasium environment."""

import re
import runpy
import warnings
from pathlib import Path

import gymnasium
import numpy
import pytest
from gymnasium.utils.env_checker import check_env

import jsrin
from jsrin.gym import AdmissionEnv

ROOT = Path(__file__).resolve().parents[2]
NETWORK = jsrin.generate(users=30)
DEMAND = {"arrivals": "40/h", "dwell": "1h", "duration": "3h"}


def episode(env, seed, choose):
    observation, info = env.reset(seed=seed)
    steps, is_over = [], False
    while not is_over:
        assert observation in env.observation_space
        assert info["action_mask"].tolist() == env.action_masks().tolist()
        observation, reward, has_ended, is_over, info = env.step(choose(info["action_mask"]))
        steps.append((observation.tobytes(), reward, has_ended))
    return steps


@pytest.mark.parametrize("sample", ["1", "2", "2-chains", "2-radio"])
def test_it_passes_check_env_and_stays_in_its_space(sample):
    network = ROOT / f"tests/samples/instance-{sample}.json"
    env = gymnasium.make("jsrin/Admission-v0", network=network, **DEMAND).unwrapped
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env)
    env.action_space.seed(1)
    episode(env, 1, env.action_space.sample)
    assert 0 < env.result().blocking.part < 1


def test_the_first_placement_is_greedy_and_rewards_add_up():
    env = AdmissionEnv(NETWORK, placements=1, energy_cost=0.01, **DEMAND)
    rewards = [reward for _, reward, _ in episode(env, 5, lambda mask: 1)]
    result, greedy = env.result(), jsrin.simulate(NETWORK, seed=5, **DEMAND)
    assert (result.by_slice, result.energy) == (greedy.by_slice, greedy.energy)

    first = []

    def count_first(ledger, user):
        found = ledger.placements(user, 1)
        first.extend(found if user.time == 0 else [])
        return found[0] if found else None

    jsrin.simulate(NETWORK, count_first, seed=5, **DEMAND)
    kept = len(first) + result.blocking.arrivals - result.blocking.blocked - result.blocking.dropped
    assert result.blocking.dropped > 0
    assert sum(rewards) == pytest.approx(kept - 0.01 * result.energy * 3)
    with pytest.raises(jsrin.InputError, match="is over"):
        env.step(0)


def test_rounding_does_not_reorder_equal_placements():
    city = jsrin.load(ROOT / "examples/city.csv", cloud="cloud", draw_users=300)
    agreements = []

    def compare(ledger, user):
        one, several, again = (ledger.placements(user, count) for count in (1, 4, 1))
        # A search renews its estimates, after which a tie may go the other way.
        if one and again[0].route == one[0].route and several[0].energy > one[0].energy - 1e-9:
            agreements.append(several[0].route == one[0].route)
        return one[0] if one else None

    jsrin.simulate(city, compare, arrivals="2000/h", duration="2h")
    assert len(agreements) > 3000
    assert all(agreements)


def test_it_takes_the_usual_render_mode():
    assert AdmissionEnv(NETWORK, render_mode=None, **DEMAND).render_mode is None
    with pytest.raises(jsrin.InputError, match="draws nothing"):
        AdmissionEnv(NETWORK, render_mode="human", **DEMAND)


def test_seeds_repeat_also_in_later_episodes():
    def two_episodes(seed):
        env = AdmissionEnv(NETWORK, **DEMAND)
        return [episode(env, each, lambda mask: mask.sum() - 1) for each in (seed, None)]

    first, second = two_episodes(1)
    assert [first, second] == two_episodes(1)
    assert second != first != two_episodes(2)[0]


def test_the_observation_is_as_the_manual_says():
    network = jsrin.Instance(
        nodes=[
            {"id": "a", "capacity": 4, "energy": 1, "activation": 3, "delay": 2},
            {"id": "dc", "capacity": 10, "energy": 1, "cloud": True},
        ],
        links=[{"from": "a", "to": "dc", "capacity": 2, "energy": 1}],
        slices=[{"id": "s"}],
        users=[],
    )
    user = {"node": "a", "rate": 1, "max_delay": 8, "end": 4}
    users = [user | {"id": "u", "start": 0}, user | {"id": "v", "start": 1, "weight": 3}]
    env = AdmissionEnv(network, users=users, placements=3)
    env.reset()
    observation, reward, _, _, info = env.step(1)
    assert (reward, info["energy"], info["action_mask"].tolist()) == (1, 2, [1, 1, 1, 0])
    expected = [1, 0.5, 0.5, 0.75, 0, 0.25]
    expected += [1, 2 / 3, 0, 0, 0.5, 1] + [1, 0.8, 0.75, 0.25, 0, 0.25] + [0] * 6
    expected += [1, 0] + [0, 1] + [0, 0.1] + [0.5]
    assert observation == pytest.approx(numpy.array(expected))
    assert env.step(3)[1:4] == (0, False, True)


def test_an_episode_without_arrivals_has_one_step():
    assert len(episode(AdmissionEnv(NETWORK, arrivals="1e-9/h"), 1, lambda mask: 0)) == 1


@pytest.mark.parametrize("options", [{"placements": 0}, {"placements": 65}, {"energy_cost": -1}])
def test_bad_options_are_refused(options):
    with pytest.raises(jsrin.InputError, match=next(iter(options))):
        AdmissionEnv(NETWORK, **options)


def test_an_action_outside_the_space_is_refused():
    with pytest.raises(jsrin.InputError, match="action"):
        AdmissionEnv(NETWORK, **DEMAND).step(5)


def test_the_example_trains_and_compares(capsys):
    example = runpy.run_path(str(ROOT / "examples/learning/train.py"))
    example["train"].__globals__["ARRIVALS"] = "50/h"
    example["compare"](example["train"](1), range(2))
    assert len(re.findall(r"^\w+ +[\d.]+ \(", capsys.readouterr().out, re.MULTILINE)) == 5


def test_the_first_example_in_the_manual_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/learning.md").read_text()
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], {})
    assert "Blocked" in capsys.readouterr().out
