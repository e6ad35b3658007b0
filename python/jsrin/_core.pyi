from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import numpy
from numpy.typing import NDArray

_File: TypeAlias = str | PathLike[str]
_Method: TypeAlias = Callable[
    [Instance, int, int, float | None, float | None, dict[str, str]],
    tuple[Plan, dict[str, float]] | str,
]
_OnPlan: TypeAlias = Callable[[int, Instance, Plan], None]

version: str

class InputError(ValueError): ...
class InternalError(RuntimeError): ...

class StopFlag:
    def set(self) -> None: ...

class Instance:
    alpha: float
    version: int
    node_ids: list[str]
    resource_ids: list[str]
    counts: tuple[int, int, int, int]
    def to_json(self) -> str: ...

class Changes:
    moved: list[str]
    dropped: list[str]
    woken: list[str]

class Share:
    def __init__(self, slice: str, share: float, /) -> None: ...

class Plan:
    method: str
    status: str
    bound: float | None
    gap: float | None
    energy_gap: float | None
    max_accepted: int | None
    max_weight: float | None
    weight_gap: float | None
    moved: int | None
    shares: list[Share]
    notes: list[str]
    changes: Changes | None
    def to_json(self) -> str: ...

class Verdict:
    violations: list[tuple[str, str, float, str]]
    totals: tuple[float, int, float, tuple[float, float, float, float]]
    servers: list[int]
    kinds: list[str]
    kind_load: list[list[float]]
    resource_load: list[list[float]]
    delays: list[float]

class Input:
    def __init__(self, file: _File, text: str | None, /) -> None: ...

class ImportOptions:
    keep_ids: bool
    name: str
    whole: bool
    chains: Input | None
    kinds: list[str]
    round_trip: bool
    targets: bool
    def __init__(
        self,
        users: Input | None,
        nodes: Input | None,
        slices: Input | None,
        draw_users: int | None,
        clouds: Sequence[str],
        preset: str,
        set: Mapping[str, float],
        seed: int,
        map: Mapping[str, str],
        /,
    ) -> None: ...
    def set_parallel(self, how: str, /) -> None: ...
    def set_radio(self, kind: str, /) -> None: ...
    def set_sleep(self, what: str, /) -> None: ...

def set_sharing(
    options: ImportOptions, sharing: str | None, quotas: Input | None, duplex: bool, /
) -> None: ...

class Model(Enum):
    paper = 0
    route = 1
    flow = 2

class PlaceKind(Enum):
    node = 0
    link = 1
    resource = 2

class SolveOptions:
    start: Plan | None
    hold_shares: list[Share] | None
    hold_awake: list[str] | None
    prices: bool

class PeriodOptions:
    def __init__(
        self,
        *,
        step: str,
        duration: str,
        profile: Input | None,
        links: Input | None,
        arrivals: str,
        lifetime: str,
        dwell: str,
        zone: str,
        scale_rates: bool,
        tariff: Input | None,
    ) -> None: ...

class Stage:
    name: str
    work: float
    rate: float | None
    needs: dict[str, float]

class WayIn:
    node: str
    energy: float
    delay: float
    latency: float
    uses: dict[str, float]

class User:
    id: str
    slice: str
    node: str
    rate: float
    work: float
    max_delay: float | None
    weight: float
    paths: list[list[str]] | None
    chain: list[Stage] | None
    to: str | None
    access: list[WayIn] | None

def parse_user(instance: str, /) -> User: ...

class Placement:
    user: User
    route: list[str]
    compute: dict[str, float]
    stages: list[int] | None
    delay: float
    energy: float
    def __init__(self, user: User, plan: Plan, /) -> None: ...

class LiveLedger:
    size: int
    energy: float
    shares: dict[str, float]
    kinds: list[str]
    users: list[str]
    nodes: list[str]
    slices: list[str]
    resources: list[str]
    links: list[tuple[str, str]]
    def __init__(self, instance: Instance, shares: dict[str, float], /) -> None: ...
    @staticmethod
    def from_plan(instance: Instance, plan: Plan, /) -> LiveLedger: ...
    def user(self, id: str, /) -> User | None: ...
    def placements(self, user: User, count: int, /) -> list[Placement]: ...
    def book(self, placement: Placement, /) -> float: ...
    def release(self, user: str, /) -> float: ...
    def contains(self, user: str, /) -> bool: ...
    def load(self, places: str, /) -> NDArray[numpy.float64]: ...
    def room(self, places: str, /) -> NDArray[numpy.float64]: ...
    def servers(self) -> NDArray[numpy.int32]: ...
    def plan(self) -> tuple[Instance, Plan]: ...

class UserRequest(User):
    time: float
    is_move: bool

class Events:
    notes: list[str]
    warnings: list[str]

def load_events(network: Input, importing: ImportOptions, options: PeriodOptions, /) -> Events: ...

_Blocking: TypeAlias = tuple[float, float, float, int, int, int, int]

class Simulation:
    blocking: _Blocking
    by_slice: list[tuple[str, _Blocking]]
    shares: dict[str, float]
    length: float
    users: float
    energy: float
    kwh: float | None
    def to_csv(self) -> str: ...
    def summary(self) -> str: ...

class Simulator:
    ledger: LiveLedger
    def __init__(
        self, events: Events, seed: int, shares: dict[str, float], warm_up: str, /
    ) -> None: ...
    def next(self) -> UserRequest | None: ...
    def answer(self, placement: Placement | None, /) -> None: ...
    def result(self) -> Simulation: ...

class Episode:
    is_over: bool
    offered: int
    def __init__(
        self, events: Events, seed: int, shares: dict[str, float], warm_up: str, offered: int, /
    ) -> None: ...
    def step(self, action: int, /) -> tuple[float, float]: ...
    def observation(self) -> NDArray[numpy.float32]: ...
    def result(self) -> Simulation: ...

def simulate(
    events: Events,
    seed: int,
    shares: dict[str, float],
    warm_up: str,
    policy: str,
    stop: StopFlag,
    /,
) -> Simulation: ...

class Periods:
    notes: list[str]
    warnings: list[str]

class _Study:
    move_cost: float
    notes: list[str]
    def to_csv(self) -> str: ...
    def summary(self) -> str: ...
    def report_html(self) -> str: ...

class Consumption:
    energy: float
    kwh: float | None
    cost: float | None

class Timeline(_Study):
    used: Consumption
    baseline: Consumption | None
    saving: Consumption | None
    cost_unit: str | None
    energy: float
    energy_if_awake: float
    kwh: float | None
    gap: float | None

class Failure:
    name: str

class Failures(_Study):
    plan: Plan

class Headroom:
    instance: Instance
    plan: Plan
    def to_json(self) -> str: ...
    def summary(self) -> str: ...

class Sweep:
    def pack(self) -> str: ...
    def warnings(self) -> list[str]: ...
    def size(self) -> int: ...
    def failed_row(self, number: int, cause: str, /) -> str: ...
    def parameters_for_functions(self) -> list[str]: ...
    def require_folder_for_plans(self, folder: _File, /) -> None: ...
    def keep_plan(self, number: int, plan: Plan, folder: _File, /) -> None: ...
    def run(
        self, number: int, methods: Mapping[str, _Method], stop: StopFlag, /
    ) -> tuple[str, Plan | None]: ...

class SummaryOptions:
    def __init__(self, against: str, measures: Sequence[str], /) -> None: ...

class SweepResults:
    def __init__(self, sweep: Sweep, file: _File, summary: SummaryOptions, /) -> None: ...
    def pending(self) -> list[int]: ...
    def add(self, row: str, /) -> None: ...
    def failures(self) -> int: ...
    def summary(self) -> str: ...
    def latex(self) -> str: ...
    def finish(self) -> None: ...

def parse_instance(text: str, source: str, /) -> Instance: ...
def write_instance(file: _File, instance: Instance, /) -> None: ...
def generate(
    nodes: int, users: int, slices: int, preset: str, set: Mapping[str, float], seed: int, /
) -> Instance: ...
def load(network: Input, options: ImportOptions, /) -> tuple[Instance, list[str], list[str]]: ...
def dead_end_warnings(instance: Instance, /) -> list[str]: ...
def attribute_key(of_link: bool, name: str, /) -> str | None: ...
def attribute_figure(
    of_link: bool, name: str, text: str, units: tuple[str, ...], /
) -> tuple[str, float] | None: ...
def as_checked(instance: Instance, plan: Plan, /) -> Plan: ...
def without_claims(plan: Plan, /) -> Plan: ...
def parse_plan(text: str, source: str, /) -> Plan: ...
def read_plan(file: _File, /) -> Plan: ...
def write_plan(file: _File, plan: Plan, /) -> None: ...
def summarize(instance: Instance, plan: Plan, /) -> str: ...
def check(instance: Instance, plan: Plan, /) -> Verdict: ...
def slice_loads(
    instance: Instance, plan: Plan, verdict: Verdict, table: str, /
) -> list[list[tuple[int, bool, float, float, float]]]: ...
def config_csv(instance: Instance, plan: Plan, kind: PlaceKind | None, /) -> str: ...
def solve_options(
    method: str,
    time_limit: float | None,
    gap: float | None,
    seed: int,
    threads: int,
    start: Plan | None,
    move_cost: float | None,
    wake_cost: float,
    /,
) -> SolveOptions: ...
def solve(
    instance: Instance, options: SolveOptions, tell: Callable[..., None], stop: StopFlag, /
) -> Plan: ...
def awake_nodes(instance: Instance, plan: Plan, /) -> list[str]: ...
def periods_of(instances: Sequence[Instance], /) -> Periods: ...
def load_periods(network: Input, options: ImportOptions, times: PeriodOptions, /) -> Periods: ...
def timeline(
    periods: Periods,
    options: SolveOptions,
    policy: Callable[[Instance], Plan | None] | None,
    on_plan: _OnPlan,
    baseline: bool,
    tables: _File | None,
    stop: StopFlag,
    /,
) -> Timeline: ...
def choose_failures(
    instance: Instance, fail: str | None, groups: Input | None, only: Sequence[str], usual: str, /
) -> list[Failure]: ...
def failures(
    instance: Instance,
    failures: Sequence[Failure],
    options: SolveOptions,
    replan: bool,
    no_wake: bool,
    on_plan: _OnPlan | None,
    stop: StopFlag,
    /,
) -> Failures: ...
def headroom(
    instance: Instance,
    options: SolveOptions,
    slice: str,
    failures: Sequence[Failure],
    upgrades: int,
    stop: StopFlag,
    /,
) -> Headroom: ...
def report_html(instance: Instance, plans: Sequence[tuple[str, Plan]], /) -> str: ...
def scenarios_html(scenarios: Sequence[tuple[str, Instance, Plan]], /) -> str: ...
def map_svg(instance: Instance, plan: Plan, /) -> str: ...
def export_model(instance: Instance, model: Model, mps: bool, /) -> str: ...
def write_file(file: _File, text: str, /) -> None: ...
def parse_sweep(spec: str, /) -> Sweep: ...
def read_sweep(file: _File, /) -> Sweep: ...
def summary_file(results: _File, /) -> Path: ...
def run_sweep(
    sweep: Sweep,
    results: SweepResults,
    jobs: int,
    methods: Mapping[str, _Method],
    plans: _File | None,
    tell: Callable[..., None],
    stop: StopFlag,
    /,
) -> None: ...
