"""Runs the engine on a thread of its own, so that the caller's thread can take Ctrl-C."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, Generic, TypeVar

from jsrin import _core

_Result = TypeVar("_Result")
_Answer = TypeVar("_Answer")
_SECONDS_BETWEEN_POLLS = 0.05  # a signal that lands on another thread does not end a wait


class Job(Generic[_Result]):
    """Calls `work(tell, stop)`. What it tells reaches the listener on the caller's thread."""

    def __init__(self, work: Callable[[Callable[..., None], _core.StopFlag], _Result]) -> None:
        self._work = work
        self._stop = _core.StopFlag()
        self._stopping = False
        self._calls: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.outcome: Future[_Result] = Future()

    def run(self, listener: Callable[..., object]) -> _Result:
        """Whatever is raised here, the work is stopped and has ended before it goes on."""
        thread = threading.Thread(target=self._do_work, args=[listener], name="jsrin")
        try:
            thread.start()
            while (call := self._next_call()) is not None:
                call()
        finally:
            self._stop.set()
            self._stopping = True
            self._answers.put(None)
            if thread.ident is not None:
                thread.join()
        return self.outcome.result()

    def ask(self, call: Callable[[], _Answer]) -> _Answer | None:
        """For the work, one at a time: waits for a call on the caller's thread, or for the stop."""
        if self._stopping:
            return None
        self._calls.put(lambda: self._answers.put(call()))
        answer: _Answer | None = self._answers.get()
        return answer

    def _next_call(self) -> Callable[[], object] | None:
        while True:
            try:
                return self._calls.get(timeout=_SECONDS_BETWEEN_POLLS)
            except queue.Empty:
                continue

    def _do_work(self, listener: Callable[..., object]) -> None:
        def tell(*event: object) -> None:
            self._calls.put(lambda: listener(*event))

        try:
            self.outcome.set_result(self._work(tell, self._stop))
        except BaseException as error:
            self.outcome.set_exception(error)
        self._calls.put(None)
