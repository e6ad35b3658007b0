"""Trains a small admission policy with NumPy alone, and compares it with the built-in ones.

The policy scores each placement by a weighted sum of its figures, and takes the best unless none
scores above 0. The cross-entropy method finds the weights.
"""

import argparse
import time
from pathlib import Path

import numpy
from numpy.typing import NDArray

import jsrin
from jsrin.gym import AdmissionEnv

Vector = NDArray[numpy.floating]

NETWORK = jsrin.load(Path(__file__).parents[1] / "city.csv", cloud="cloud", draw_users=300)
ARRIVALS = "2500/h"
SLICES, PLACEMENTS = 3, 4
CANDIDATES, ELITE = 24, 6
FIRST_UNSEEN_SEED = 1_000_000

# Where the observation has them (docs/learning.md).
RATE = SLICES
OFFERS = slice(SLICES + 5, SLICES + 5 + 6 * PLACEMENTS)


def choose(weights: Vector, observation: Vector) -> int:
    """`weights` has a row for a placement's six figures, and one for those times the rate."""
    offers = observation[OFFERS].reshape(PLACEMENTS, 6)
    # A placement that is not offered has only zeros, and so is never above 0.
    scores = offers @ (weights[0] + observation[RATE] * weights[1])
    best = int(scores.argmax())
    return best + 1 if scores[best] > 0 else 0


def play(env: AdmissionEnv, weights: Vector, seed: int) -> float:
    observation, _ = env.reset(seed=seed)
    total, is_over = 0.0, False
    while not is_over:
        observation, reward, _, is_over, _ = env.step(choose(weights, observation))
        total += reward
    return total


def train(rounds: int) -> Vector:
    env = AdmissionEnv(NETWORK, placements=PLACEMENTS, arrivals=ARRIVALS, duration="2h")
    random = numpy.random.default_rng(1)
    mean, spread = numpy.zeros((2, 6)), numpy.ones((2, 6))
    mean[0, 0] = 1  # start by admitting
    for seed in range(rounds):
        candidates = random.normal(mean, spread, (CANDIDATES, *mean.shape))
        # On the same arrivals, only the weights make a difference.
        returns = [play(env, weights, seed) for weights in candidates]
        elite = candidates[numpy.argsort(returns)[-ELITE:]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.1
    return mean


def compare(weights: Vector, seeds: range) -> None:
    env = AdmissionEnv(NETWORK, placements=PLACEMENTS, arrivals=ARRIVALS, duration="6h")

    def run(policy: str, seed: int) -> jsrin.Simulation:
        if policy != "learnt":
            return jsrin.simulate(NETWORK, policy, arrivals=ARRIVALS, duration="6h", seed=seed)
        play(env, weights, seed)
        return env.result()

    print("policy   blocked, % (standard error)   mean power, W")
    for policy in ("greedy", "wf", "random", "prices", "learnt"):
        results = [run(policy, seed) for seed in seeds]
        blocked = numpy.array([100 * result.blocking.part for result in results])
        error = blocked.std(ddof=1) / len(seeds) ** 0.5
        power = numpy.mean([result.energy for result in results])
        print(f"{policy:8} {blocked.mean():10.2f} ({error:.2f}) {power:26.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=12, help="of training")
    parser.add_argument("--seeds", type=int, default=10, help="to compare on, at least 2")
    arguments = parser.parse_args()
    start = time.perf_counter()
    weights = train(arguments.rounds)
    print(f"Trained in {time.perf_counter() - start:.0f} s")
    compare(weights, range(FIRST_UNSEEN_SEED, FIRST_UNSEEN_SEED + arguments.seeds))


if __name__ == "__main__":
    main()
