"""Where a statement stands, in the port or in a user's function, and which one is running."""

import sys
from functools import cache
from typing import Any, NamedTuple

from nr_port._support.text import place_in_file
from nr_port.textbook._running.tracing import FOLLOWER, twins_by_line


class Place(NamedTuple):
    file: str
    line: int
    text: str

    @property
    def where(self) -> str:
        return place_in_file(self.file, self.line)


@cache
def in_the_port(stem: str, line: int) -> Place:
    return Place(stem, line, twins_by_line(stem)[line].python)


def here() -> Place:
    frame: Any = sys._getframe(2)
    while True:
        scope, name = frame.f_globals, frame.f_code.co_name
        if FOLLOWER in scope:
            place: Place = scope[FOLLOWER].source_of(frame).places[frame.f_lineno]
            return place
        if scope.get("__name__") == "nr_port.port." + name:
            return in_the_port(name, frame.f_lineno)
        frame = frame.f_back
