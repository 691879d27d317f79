"""The oracle's own mpmath, which shares its precision with no other thread and no other code."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import mpmath

# mpmath fills its tables of constants and Bernoulli numbers for the whole process, unguarded.
_tables = threading.RLock()


class _PerThread(threading.local):
    """Stands in for `mpmath.mp`. It has 30 digits unless told otherwise."""

    def __init__(self) -> None:
        self._context = mpmath.MPContext()
        self._context.dps = 30

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    @contextmanager
    def workdps(self, digits: int) -> Iterator[None]:
        with _tables, self._context.workdps(digits):
            yield


mp = _PerThread()
