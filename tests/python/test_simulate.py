"""Simulations with built-in policies, and with one's own."""

import pickle
import re
import signal
import threading
from pathlib import Path

import pytest

import jsrin

ROOT = Path(__file__).resolve().parents[2]
NETWORK = jsrin.generate(users=30)
DEMAND = {"arrivals": "40/h", "dwell": "1h", "duration": "6h", "step": "1h"}


def cheapest(ledger, user):
    return next(iter(ledger.placements(user, 1)), None)


def test_an_own_policy_that_takes_the_cheapest_is_greedy():
    greedy, own = (jsrin.simulate(NETWORK, policy, **DEMAND) for policy in ("greedy", cheapest))
    assert (own.by_slice, own.energy) == (greedy.by_slice, greedy.energy)
    rows = pickle.loads(pickle.dumps(own)).to_pandas()
    assert rows.blocked.sum() == own.blocking.blocked > 0
    assert rows.energy.mean() == pytest.approx(own.energy)
    assert own.blocking.low < own.blocking.part < own.blocking.high
    assert str(own).splitlines()[2].startswith("Blocked")


def test_a_seed_gives_every_policy_the_same_arrivals():
    def arrivals(policy, seed):
        seen = []

        def watch(ledger, user):
            seen.extend([] if user.is_move else [(user.time, user.id, user.node, user.rate)])
            return policy(ledger, user)

        jsrin.simulate(NETWORK, watch, seed=seed, **DEMAND)
        return seen

    seen = arrivals(cheapest, 3)
    assert seen == arrivals(lambda ledger, user: None, 3) != arrivals(cheapest, 4)
    assert 5.8 < seen[-1][0] < 6


def test_a_policy_may_return_a_dict_but_not_break_a_rule():
    def at_home(ledger, user):
        return {"route": [user.node], "compute": {user.node: user.work}}

    roomy = jsrin.simulate(NETWORK, at_home, set={"capacity_scale": 100}, **DEMAND)
    assert roomy.blocking.part == 0
    with pytest.raises(jsrin.RuleError, match=r"C5.*placement of \"u\d+\" at 00:00"):
        jsrin.simulate(NETWORK, at_home, **DEMAND)
    with pytest.raises(jsrin.InputError, match="only returns"):
        jsrin.simulate(NETWORK, lambda ledger, user: ledger.book(cheapest(ledger, user)), **DEMAND)
    with pytest.raises(TypeError, match="found int"):
        jsrin.simulate(NETWORK, lambda ledger, user: 0, **DEMAND)
    with pytest.raises(TypeError, match="'arivals'"):
        jsrin.simulate(NETWORK, arivals="5/h")


def test_ctrl_c_ends_a_long_simulation():
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        jsrin.simulate(NETWORK, arrivals="1000/h", duration="100000h")


def test_the_example_in_the_manual_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/simulate.md").read_text()
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert len(capsys.readouterr().out.splitlines()) == 3
