"""Dask lets a task that has started run on when nobody wants it any more. This stops ours."""

import ctypes
import threading
from collections.abc import Callable
from typing import TypeVar

import distributed

from jsrin import _core

_SECONDS_BETWEEN_LOOKS = 0.1

_Result = TypeVar("_Result")


class _Cancelled(BaseException):
    """Not an Exception, so that a method's own handlers let it pass."""


def run_until_cancelled(work: Callable[[_core.StopFlag], _Result]) -> _Result | None:
    """Calls `work` inside a Dask task. Returns None if the task is cancelled first."""
    worker = distributed.get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    if task is None:
        return None
    stop, ended = _core.StopFlag(), threading.Event()
    thread = ctypes.c_ulong(threading.get_ident())

    def watch() -> None:
        while not ended.wait(_SECONDS_BETWEEN_LOOKS):
            if task.state == "cancelled":
                stop.set()
                # The engine reads the flag. A Python function can only be stopped by an exception.
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Cancelled))
                return

    watcher = threading.Thread(target=watch, name="jsrin", daemon=True)
    try:
        try:
            watcher.start()
            return work(stop)
        finally:
            # Once the watcher has ended, its exception can no longer land in Dask's own code.
            ended.set()
            watcher.join()
    except _Cancelled:
        return None
