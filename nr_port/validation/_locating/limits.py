"""Limits the time and the memory of each try, inside the process that makes it."""

import inspect
import os
import signal
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FrameType

_MORE_MEMORY = 2 * 2**30
_MOST_SECONDS_IN_ALL = 120
_SECONDS_TO_UNWIND = 0.1


class TooSlow(BaseException):
    """It is no `Exception`, which the user's code may catch."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """The seconds are the processor's, so a busy machine does not change what is found.

    Windows has no such timer. There, as for a try that the timer cannot stop, the process is ended
    from outside and started again.
    """
    if sys.platform == "win32":
        yield
        return

    def interrupt(_: int, frame: FrameType | None) -> None:
        # An import that was broken off would start again in every later try, and never end.
        if _imports_under_way(frame) > earlier_imports:
            return
        signal.signal(signal.SIGPROF, lambda *_: os._exit(1))  # a bare `except:` may swallow it
        raise TooSlow

    earlier_imports = _imports_under_way(inspect.currentframe())
    signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, seconds, _SECONDS_TO_UNWIND)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _imports_under_way(frame: FrameType | None) -> int:
    files = (each.f_code.co_filename for each, _ in traceback.walk_stack(frame))
    return sum(file.startswith("<frozen importlib") for file in files)


def limit_this_process() -> None:
    """Only Linux can limit memory. Elsewhere the time limit keeps a try from taking much."""
    if sys.platform == "win32":
        return
    import resource

    def lower(kind: int, limit: int) -> None:
        with suppress(ValueError):  # it is lower already
            resource.setrlimit(kind, (limit, limit))

    lower(resource.RLIMIT_CORE, 0)
    # If its parent is killed outright, nothing else would end a loop in compiled code.
    lower(resource.RLIMIT_CPU, _MOST_SECONDS_IN_ALL)
    with suppress(OSError):
        pages = int(Path("/proc/self/statm").read_text().split()[0])
        lower(resource.RLIMIT_AS, pages * resource.getpagesize() + _MORE_MEMORY)
