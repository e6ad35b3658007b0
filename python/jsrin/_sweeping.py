from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jsrin import _core
from jsrin._background import Job
from jsrin._methods import Function, core_methods, name_functions, require_takers
from jsrin._values import File, count, parsed, require

if TYPE_CHECKING:
    import distributed
    import pandas


@dataclass(frozen=True)
class SweepProgress:
    """Rows in the file, those of an earlier start included; how many failed; how many are due."""

    done: int
    failed: int
    total: int


@dataclass(frozen=True)
class SweepResults:
    """A finished sweep. Printing it gives the means and 95% intervals.

    Attributes:
        file: The CSV with a row for each run.
        failed: How many runs failed or gave an invalid plan.
    """

    file: Path
    failed: int
    _summary: str = field(repr=False)
    _latex: str = field(default="", repr=False)

    def to_pandas(self, *, summary: bool = False) -> pandas.DataFrame:
        """A row for each run, or with `summary` for each setting and method. Needs pandas."""
        require("pandas", "pandas")
        import pandas

        file = _core.summary_file(self.file) if summary else self.file
        return pandas.read_csv(
            file,
            dtype={"method": str, "against": str, "jsrin.version": str, "spec": str},
            keep_default_na=False,
            na_values=[""],
        )

    def to_latex(self) -> str:
        """The printed summary as a `tabular`, which needs no package."""
        return self._latex

    def __str__(self) -> str:
        return self._summary.rstrip("\n")


def sweep(
    spec: File | Mapping[str, Any],
    output: File,
    *,
    functions: Mapping[str, Function] | None = None,
    jobs: int | None = None,
    client: distributed.Client | str | None = None,
    plans: File | None = None,
    against: str | None = None,
    measures: str | Sequence[str] = (),
    progress: Callable[[SweepProgress], object] | None = None,
) -> SweepResults:
    """Runs methods over settings and seeds, as `jsrin sweep` does, or resumes doing so.

    A function takes an Instance, and whichever it names of the keywords `seed`, `time_limit`, `gap`
    and `threads`, and of each `parameter.NAME` that the spec varies. It returns a Plan, or a dict
    as `Plan` takes it, which the checker scores; or that and a dict of its own measures. If it
    raises, its row says so.

    Args:
        spec: A spec file, or a dict with the same keys, whose `methods` may hold functions.
        output: The CSV of results. Runs that already have a row there are not done again.
        functions: Stands in for each {"function": NAME} among the spec's methods.
        jobs: Runs at once; by default as many as there is room for. 1 gives fair timings.
        client: A Dask client, or a scheduler's address. Without one, runs use local threads.
        plans: A folder that gets N.instance.json and N.plan.json for each run N that is done now.
        against: A method's name. The summary adds the others' differences from it, seed by seed.
        measures: The columns of the printed summary and of `to_latex`; by default four.
        progress: Called on your thread at the start and after each row.

    Raises:
        InputError: The spec is bad, or `output` holds another spec's rows.
    """
    named = dict(functions or {})
    if isinstance(spec, Mapping):
        core = parsed(_core.parse_sweep, name_functions(spec, named))
    else:
        core = _core.read_sweep(spec)
    for doubt in core.warnings():
        warnings.warn(doubt, stacklevel=2)
    at_once = count("jobs", jobs or 0)
    methods = core_methods(named)
    require_takers(core.parameters_for_functions(), named)
    if plans is not None:
        core.require_folder_for_plans(plans)
    shown = [measures] if isinstance(measures, str) else list(measures)

    def listener(done: int, failed: int, total: int) -> None:
        if progress:
            progress(SweepProgress(done, failed, total))

    results = _core.SweepResults(core, output, _core.SummaryOptions(against or "", shown))
    try:
        if client is None:
            job = Job(
                lambda tell, stop: _core.run_sweep(
                    core, results, at_once, methods, plans, tell, stop
                )
            )
            job.run(listener)
        else:
            require("distributed", "dask")
            from jsrin._cluster import run_on_cluster

            run_on_cluster(client, core, results, named, at_once, plans, listener)
    finally:
        # A traceback keeps this frame alive, and the file must not stay locked that long.
        results.finish()
    return SweepResults(
        Path(output).absolute(), results.failures(), results.summary(), results.latex()
    )
