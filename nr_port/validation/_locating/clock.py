"""The time that a search may take."""

import time
from collections.abc import Callable

# Half a minute is promised. The rest is for judging the last answers, which cannot be broken off.
SECONDS = 26.0


class OutOfTimeError(Exception):
    pass


class Clock:
    def __init__(self, advance: Callable[[float], None]) -> None:
        """`advance` is told the share of the time that has gone."""
        self._advance, self._start = advance, time.monotonic()
        self.end = self._start + SECONDS

    def after(self, share: float) -> float:
        """The moment at which this share of the time that is left will have gone."""
        now = time.monotonic()
        return now + share * (self.end - now)

    def check(self) -> None:
        now = time.monotonic()
        self._advance(min((now - self._start) / SECONDS, 1.0))
        if now >= self.end:
            raise OutOfTimeError
