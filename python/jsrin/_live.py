"""Admitting users one at a time."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias

from jsrin import _core
from jsrin._core import InputError, Placement, User
from jsrin._instance import Instance, core_of, wrap_instance
from jsrin._plan import Plan, PlanLike, core_plan
from jsrin._values import count as whole_number
from jsrin._values import id_text, parsed, records, require

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

UserLike: TypeAlias = User | Mapping[str, Any] | Hashable
PlacementLike: TypeAlias = Placement | Mapping[str, Any]
Places: TypeAlias = Literal["nodes", "links", "returns", "resources", "kinds"]


class LiveLedger:
    """The users who are booked on a network, and the room that they leave.

    A user is given by its id in the instance, or as a dict in the instance format if it is new.
    `len(ledger)` and `user_id in ledger` tell who is booked.

    Args:
        instance: The network, with any number of users. None of them is booked.
        plan: A plan of the instance, whose users and shares the ledger starts with.
        shares: By slice, under global sharing. By default those of `wf` for the instance's users.

    Raises:
        RuleError: The plan or the shares break a rule.
    """

    def __init__(
        self,
        instance: Instance,
        plan: PlanLike | None = None,
        *,
        shares: Mapping[Any, float] | None = None,
    ) -> None:
        if plan is None:
            self._core = _core.LiveLedger(core_of(instance), core_shares(shares))
        elif shares is None:
            self._core = _core.LiveLedger.from_plan(core_of(instance), core_plan(plan))
        else:
            raise InputError("shares: a plan has its own, so give one of the two")

    def __copy__(self) -> NoReturn:
        """A shallow copy would share the books."""
        raise TypeError("a ledger cannot be copied; to look ahead, book and then release")

    def placements(self, user: UserLike, count: int = 4) -> list[Placement]:
        """Up to `count` that fit now, the cheapest first.

        Each has the `energy` that it adds, its `delay`, `route`, `compute` and `stages`. Each later
        one does without the busiest node or the way in of an earlier one.
        """
        return self._core.placements(self._user(user), whole_number("count", count))

    def book(self, placement: PlacementLike) -> float:
        """Books one of `placements`, or a dict as in a plan. Returns the energy that it adds.

        Raises:
            RuleError: With the rule that it would break. Nothing has changed then.
        """
        return self._core.book(self._placement(placement))

    def release(self, user: User | Hashable) -> float:
        """Takes a booked user out. Returns the energy that this saves."""
        return self._core.release(_id_of(user))

    def load(self, of: Places = "nodes") -> NDArray[numpy.float64]:
        """A new array by slice and place; for "kinds", by kind and node.

        On a duplex link, "links" is the direction from `from` to `to`, and "returns" the other. A
        link whose directions share their capacity has the same figure in both.
        """
        require("numpy", "numpy")
        return self._core.load(of)

    def room(self, of: Places = "nodes") -> NDArray[numpy.float64]:
        """Likewise, what each slice could add."""
        require("numpy", "numpy")
        return self._core.room(of)

    def servers(self) -> NDArray[numpy.int32]:
        """How many are awake on each node."""
        require("numpy", "numpy")
        return self._core.servers()

    def plan(self) -> Plan:
        """The checked plan. Its `instance` also has the new users who are booked."""
        instance, plan = self._core.plan()
        return Plan(wrap_instance(instance), plan)

    @property
    def energy(self) -> float:
        """Of all that is booked, and of the servers that are always on."""
        return self._core.energy

    @property
    def shares(self) -> dict[str, float]:
        """By slice. Empty under local sharing."""
        return self._core.shares

    @cached_property
    def users(self) -> tuple[str, ...]:
        """The ids of the instance's users, booked or not."""
        return tuple(self._core.users)

    @cached_property
    def slices(self) -> tuple[str, ...]:
        """Their ids, in the order of the arrays."""
        return tuple(self._core.slices)

    @cached_property
    def nodes(self) -> tuple[str, ...]:
        """Their ids, in the order of the arrays."""
        return tuple(self._core.nodes)

    @cached_property
    def links(self) -> tuple[tuple[str, str], ...]:
        """Their ends, in the order of the arrays."""
        return tuple(self._core.links)

    @cached_property
    def resources(self) -> tuple[str, ...]:
        """Their ids, in the order of the arrays."""
        return tuple(self._core.resources)

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """Those of which some node has any, in the order of the arrays."""
        return tuple(self._core.kinds)

    def __len__(self) -> int:
        return self._core.size

    def __contains__(self, user: User | Hashable) -> bool:
        return self._core.contains(_id_of(user))

    def __repr__(self) -> str:
        return f"<jsrin.LiveLedger: {len(self)} booked, energy {self.energy:.6g}>"

    def _user(self, user: UserLike) -> User:
        if isinstance(user, User):
            return user
        if isinstance(user, Mapping):
            tables = {"nodes": [], "links": [], "slices": [], "users": records("users", [user])}
            return parsed(_core.parse_user, {"format": "jsrin-instance/2"} | tables)
        if (known := self._core.user(id_text(user))) is None:
            raise InputError(f"the instance has no user {user!r}; give a new user as a dict")
        return known

    def _placement(self, placement: PlacementLike) -> Placement:
        if isinstance(placement, Placement):
            return placement
        if not isinstance(placement, Mapping):
            raise TypeError(f"expected a Placement or a dict, found {type(placement).__name__}")
        if "user" not in placement:
            raise InputError('the placement lacks the key "user"')
        user = self._user(placement["user"])
        return Placement(user, core_plan({"assignments": [{**placement, "user": user.id}]}))


def wrap_ledger(core: _core.LiveLedger) -> LiveLedger:
    ledger = LiveLedger.__new__(LiveLedger)
    ledger._core = core
    return ledger


def core_shares(shares: Mapping[Any, float] | None) -> dict[str, float]:
    return {id_text(slice): float(share) for slice, share in (shares or {}).items()}


def _id_of(user: User | Hashable) -> str:
    return user.id if isinstance(user, User) else id_text(user)
