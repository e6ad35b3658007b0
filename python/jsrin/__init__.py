"""Plans slicing, routing and in-network computing together. See docs/python.md."""

from jsrin._core import InputError, InternalError, Placement, User, UserRequest
from jsrin._core import version as __version__
from jsrin._failures import failures
from jsrin._graphs import from_networkx
from jsrin._headroom import Headroom, headroom
from jsrin._instance import Instance
from jsrin._live import LiveLedger
from jsrin._loading import generate, load
from jsrin._outputs import compare, export, report
from jsrin._plan import Changes, Plan, check
from jsrin._simulation import Blocking, Simulation, simulate
from jsrin._solving import Interrupted, Progress, solve
from jsrin._sweeping import SweepProgress, SweepResults, sweep
from jsrin._timeline import timeline
from jsrin._verdict import Energy, RuleError, Verdict, Violation
from jsrin.plot import plot_sweep

__all__ = [
    "Blocking",
    "Changes",
    "Energy",
    "Headroom",
    "InputError",
    "Instance",
    "InternalError",
    "Interrupted",
    "LiveLedger",
    "Placement",
    "Plan",
    "Progress",
    "RuleError",
    "Simulation",
    "SweepProgress",
    "SweepResults",
    "User",
    "UserRequest",
    "Verdict",
    "Violation",
    "__version__",
    "check",
    "compare",
    "export",
    "failures",
    "from_networkx",
    "generate",
    "headroom",
    "load",
    "plot_sweep",
    "report",
    "simulate",
    "solve",
    "sweep",
    "timeline",
]
