"""The checker's findings."""

from dataclasses import dataclass, field

from jsrin import _core


@dataclass(frozen=True)
class Energy:
    """A plan's energy, in all and by kind."""

    total: float
    compute: float
    activation: float
    links: float


@dataclass(frozen=True)
class Violation:
    """A rule that a plan breaks, where, by how much, and why."""

    rule: str
    place: str
    amount: float
    message: str


class RuleError(_core.InputError):
    """A booking, a plan or shares that would break a rule, which is its `violation`."""

    def __init__(self, message: str, violation: Violation) -> None:
        super().__init__(message)
        self.violation = violation

    def __reduce__(self) -> tuple[type["RuleError"], tuple[str, Violation]]:
        return RuleError, (str(self), self.violation)


@dataclass(frozen=True)
class Verdict:
    """What a plan breaks and what it achieves. It is true if the plan is valid.

    Attributes:
        awake_servers: For each node, by id. One that sleeps has 0.
        kind_load: For each kind, such as "gpu", what the stages on each node take of it.
        resource_load: For each resource, by id, what all slices use of it. One that sleeps has 0.
    """

    violations: list[Violation]
    objective: float
    accepted: int
    bandwidth: float
    energy: Energy
    awake_servers: dict[str, int] = field(default_factory=dict, repr=False)
    kind_load: dict[str, dict[str, float]] = field(default_factory=dict, repr=False)
    resource_load: dict[str, float] = field(default_factory=dict, repr=False)

    @property
    def valid(self) -> bool:
        """Whether the plan breaks no rule."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid


def verdict_of(instance: _core.Instance, plan: _core.Plan) -> Verdict:
    core = _core.check(instance, plan)
    objective, accepted, bandwidth, energy = core.totals
    violations = [Violation(*violation) for violation in core.violations]
    servers = dict(zip(instance.node_ids, core.servers, strict=True))
    kind_load = {
        kind: dict(zip(instance.node_ids, loads, strict=True))
        for kind, loads in zip(core.kinds, core.kind_load, strict=True)
    }
    by_slice = core.resource_load
    resource_load = {
        resource: sum((loads[place] for loads in by_slice), 0.0)
        for place, resource in enumerate(instance.resource_ids)
    }
    totals = objective, accepted, bandwidth, Energy(*energy)
    return Verdict(violations, *totals, servers, kind_load, resource_load)
