"""The two ways to get the user's function into a process of its own."""

import os
import pickle
import select
import signal
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, Protocol

from nr_port.validation._locating import serving
from nr_port.validation._locating.listing import Edit
from nr_port.validation._subjects.process import Process


class CannotLocateError(Exception):
    """Its message is a sentence for the report."""


class Child(Protocol):
    def send(self, data: bytes) -> None: ...

    def receive(self, deadline: float) -> bytes | None: ...

    def stop(self) -> None: ...


class Imported(NamedTuple):
    """A function that a new process can import. That process can read an edit in from the start."""

    load: Callable[[], Callable[..., Any]]

    def start(self, edit: Edit | None = None) -> Child:
        program = f"import {serving.__name__} as serving; serving.main()"
        with tempfile.TemporaryFile() as errors:
            child = Process([sys.executable, "-P", "-c", program], errors, {})
        child.send(pickle.dumps((self.load, edit)))
        return child


class Held(NamedTuple):
    """A function of this process, such as a notebook's. Only a copy of the process has it too."""

    function: Callable[..., Any]

    def start(self) -> Child:
        return _Fork(self.function)


def origin_of(function: Callable[..., Any]) -> Imported | Held:
    if hasattr(os, "fork"):
        return Held(function)
    with suppress(pickle.PicklingError, AttributeError, TypeError):
        if getattr(function, "__module__", "") != "__main__":
            return Imported(partial(_unpickled, sys.path, pickle.dumps(function)))
    raise CannotLocateError(
        "On this system, a fault can be located only in a function that can be imported. Put it "
        "at the top level of a file, and import it from there."
    )


def _unpickled(path: list[str], function: bytes) -> Any:
    sys.path[:] = path
    return pickle.loads(function)


class _Fork:
    def __init__(self, function: Callable[..., Any]) -> None:
        (tasks, to_child), (self._from_child, replies) = os.pipe(), os.pipe()
        # Python warns that another thread may hold a lock. A try that hangs on one is ended.
        with warnings.catch_warnings(action="ignore"):
            self._id = os.fork()
        if self._id == 0:
            try:
                os.setsid()
                os.close(to_child)
                os.close(self._from_child)
                sys.settrace(None)
                serving.serve(lambda: function, os.fdopen(tasks, "rb"), os.fdopen(replies, "wb"))
            finally:
                os._exit(0)
        os.close(tasks)
        os.close(replies)
        self._to_child = os.fdopen(to_child, "wb")
        self._poll = select.poll()
        self._poll.register(self._from_child, select.POLLIN)

    def send(self, data: bytes) -> None:
        with suppress(OSError):  # its end will show in `receive`
            self._to_child.write(data)
            self._to_child.flush()

    def receive(self, deadline: float) -> bytes | None:
        is_ready = self._poll.poll(1000 * max(deadline - time.monotonic(), 0))
        return os.read(self._from_child, 2**16) if is_ready else None

    def stop(self) -> None:
        for end in (os.killpg, os.kill):
            with suppress(OSError):
                end(self._id, signal.SIGKILL)
        with suppress(OSError):
            os.waitpid(self._id, 0)
        with suppress(OSError):
            self._to_child.close()
        os.close(self._from_child)
