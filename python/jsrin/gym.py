"""A Gymnasium environment that admits users one at a time. See docs/learning.md.

Importing this module registers it as "jsrin/Admission-v0".
"""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

from jsrin import _core
from jsrin._instance import Instance
from jsrin._live import core_shares
from jsrin._simulation import Simulation, load_events, simulation_of
from jsrin._timeline import Duration, time_text
from jsrin._values import File, count, require, seed_of

require("gymnasium", "gym")

import gymnasium  # noqa: E402
import numpy  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

__all__ = ["AdmissionEnv"]

Observation: TypeAlias = NDArray[numpy.float32]

_MOST_PLACEMENTS = 64


class AdmissionEnv(gymnasium.Env[Observation, int | numpy.integer[Any]]):
    """Each step answers one user who arrives or has moved, in the simulator of `jsrin.simulate`.

    Action 0 turns the user away, and action i books its i-th cheapest placement. An action without
    a placement turns the user away too; `action_masks()` tells which those are. The reward is the
    weight of an admitted arrival, less that of a dropped user, less the cost of the energy until
    the next step. An episode is truncated at the end of the `duration`.

    Args:
        network: A network file or an instance.
        placements: The most that are offered.
        energy_cost: In weight, for a unit of energy over an hour, such as a watt-hour.
        shares: As for `simulate`.
        warm_up: A first time that `result()` leaves out. It has steps and rewards all the same.
        render_mode: None, since it draws nothing.
        demand: As for `simulate`. A `seed` here only draws the figures that the network lacks;
            that of `reset` draws the arrivals.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self,
        network: File | Instance,
        *,
        placements: int = 4,
        energy_cost: float = 0,
        shares: Mapping[Any, float] | None = None,
        warm_up: Duration | None = None,
        render_mode: None = None,
        **demand: Any,
    ) -> None:
        if render_mode is not None:
            raise _core.InputError("render_mode: this environment draws nothing")
        self._placements = count("placements", placements, _MOST_PLACEMENTS + 1)
        self._energy_cost = float(energy_cost)
        if self._placements == 0:
            raise _core.InputError("placements: with none, nobody could be admitted")
        if not 0 <= self._energy_cost < math.inf:
            raise _core.InputError(f"energy_cost: expected a number from 0 up, found {energy_cost}")
        self._events = load_events(network, **demand)
        self._setting = core_shares(shares), time_text(warm_up), self._placements
        self._episode = _core.Episode(self._events, 1, *self._setting)
        self._is_empty = self._episode.is_over
        shape = self._episode.observation().shape
        self.observation_space = gymnasium.spaces.Box(0, 1, shape, numpy.float32)
        self.action_space = gymnasium.spaces.Discrete(self._placements + 1)
        self._masks = numpy.tri(self._placements + 1, dtype=numpy.bool_)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """A seed gives the events that `simulate` plays for it. Without one, the next is drawn."""
        super().reset(seed=seed)
        chosen = self.np_random.integers(2**63) if seed is None else seed
        self._episode = _core.Episode(self._events, seed_of(chosen), *self._setting)
        self._is_empty = self._episode.is_over
        return self._episode.observation(), {"action_mask": self._sampling_mask()}

    def step(
        self, action: int | numpy.integer[Any]
    ) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """`info` has the reward's parts, `weight` and `energy`, and the next `action_mask`."""
        chosen = count("action", action, self._placements + 1)
        episode = self._episode
        # An episode without any request still has one step, as Gymnasium expects.
        weight, energy = (0.0, 0.0) if self._is_empty else episode.step(chosen)
        info = {"action_mask": self._sampling_mask(), "weight": weight, "energy": energy}
        reward = weight - self._energy_cost * energy
        return episode.observation(), reward, False, episode.is_over, info

    def action_masks(self) -> NDArray[numpy.bool_]:
        """For each action, whether it is valid now."""
        mask: NDArray[numpy.bool_] = self._masks[self._episode.offered].copy()
        return mask

    def result(self) -> Simulation:
        """The episode so far, as `simulate` reports it."""
        return simulation_of(self._episode.result(), self._events)

    def _sampling_mask(self) -> NDArray[numpy.int8]:
        """In the type that `action_space.sample` takes."""
        return self.action_masks().view(numpy.int8)


gymnasium.register("jsrin/Admission-v0", entry_point="jsrin.gym:AdmissionEnv")
