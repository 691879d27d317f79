"""Hands tasks to the process that holds the function, and starts it again when one ends it."""

import pickle
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from nr_port.validation._locating.clock import Clock
from nr_port.validation._locating.serving import LENGTH_BYTES, Task
from nr_port.validation._locating.starting import CannotLocateError, Child

_TASKS_AT_ONCE = 25
# A task's seconds are the processor's. On a busy machine it may take this much longer.
_SLOWDOWN, _SPARE_SECONDS = 3, 1.0
_SECONDS_BETWEEN_LOOKS = 0.2


class _LostError(Exception):
    pass


class Bench:
    def __init__(self, start: Callable[[], Child], clock: Clock) -> None:
        self._start, self._clock = start, clock
        self._child: Child | None = None
        self._unread = bytearray()
        # What a new process does before anything else.
        self.first_tasks: list[Task] = []

    def result(self, work: Callable[..., Any], *arguments: Any, seconds: float) -> Any:
        """It is None if the work raised an exception, took too long or ended the process."""
        return self._batch([Task(work, arguments, seconds)])[0]

    def results(self, tasks: Iterable[Task]) -> Iterator[Any]:
        tasks = iter(tasks)
        while batch := list(islice(tasks, _TASKS_AT_ONCE)):
            yield from self._batch(batch)

    def close(self) -> None:
        if self._child:
            self._child.stop()
        self._child, self._unread = None, bytearray()

    def _batch(self, tasks: list[Task]) -> list[Any]:
        results: list[Any] = []
        while left := tasks[len(results) :]:
            child = self._child or self._started()
            child.send(pickle.dumps(left))
            try:
                for task in left:
                    seconds = _SLOWDOWN * task.seconds + _SPARE_SECONDS
                    results.append(self._reply(child, time.monotonic() + seconds))
            except _LostError:
                self.close()
                results.append(None)
        return results

    def _started(self) -> Child:
        try:
            self._child = child = self._start()
            self._reply(child, self._clock.end + _SPARE_SECONDS)
            for task in self.first_tasks:
                child.send(pickle.dumps([task]))
                self._reply(child, self._clock.end + _SPARE_SECONDS)
        except (_LostError, OSError):
            self.close()
            raise CannotLocateError(
                "The function could not be started in a process of its own, so no line is named."
            ) from None
        return child

    def _reply(self, child: Child, deadline: float) -> Any:
        while True:
            self._clock.check()
            end = LENGTH_BYTES + int.from_bytes(self._unread[:LENGTH_BYTES])
            if len(self._unread) >= end:
                message = self._unread[LENGTH_BYTES:end]
                del self._unread[:end]
                return pickle.loads(message)
            block = child.receive(time.monotonic() + _SECONDS_BETWEEN_LOOKS)
            if block == b"" or (block is None and time.monotonic() > deadline):
                raise _LostError
            self._unread += block or b""
