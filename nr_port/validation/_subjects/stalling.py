"""Finds out by experiment why a user's program gave no answer to its first case."""

import math
import os
import shutil
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from nr_port.validation._subjects.process import Process

# A cold start may take this many times the limit on a case.
_STARTING_FACTOR = 3
# The answers to so many requests fill any output buffer.
_FLOOD = 3000
_MOST_OUTPUT = 2**20
_IN_OCTAVE = (
    ' In Octave, fgetl waits in this way, and input("", "s") does not. A function also needs no '
    "program: name it as file.m:function."
)


@dataclass
class Experiments:
    command: Sequence[str]
    request: bytes
    # Whether a line of output is the answer to that request.
    is_answer: Callable[[str], bool]
    timeout: float

    def cause(self) -> str:
        """What holds the answer back, and what to change. Empty if no experiment shows it."""
        limit = _STARTING_FACTOR * max(self.timeout, 1)
        if (needed := self._seconds(limit, then_close=True)) is None:
            return ""
        wait = 2 * needed + 0.5
        if (plain := self._seconds(wait)) is not None:
            return "" if plain < self.timeout else _too_slow(self.timeout, plain)
        if self._seconds(wait, copies=2) is not None:
            in_octave = _IN_OCTAVE if "octave" in " ".join(self.command).lower() else ""
            return (
                "it answers a case only when the next one arrives, and that is not sent until it "
                "has answered. Make it answer, and end the line, before it reads any further."
                + in_octave
            )
        for way in (["env", "PYTHONUNBUFFERED=1"], ["stdbuf", "-oL"]):
            if shutil.which(way[0]) and self._seconds(wait, before=way) is not None:
                return (
                    "its answers stay in its output buffer. Flush the output after each answer, or "
                    f"put '{' '.join(way)}' before the command, which made it answer."
                )
        if self._seconds(wait + 1, copies=_FLOOD) is not None:
            return (
                "its answer appears only after many more cases have been sent, as when output is "
                "buffered. Flush the output after each answer, and read only one line at a time."
            )
        return (
            "it answers only when its input ends, but the input stays open for the next case. Read "
            "one line, answer it and flush the output, before reading the next."
        )

    def _seconds(
        self, limit: float, copies: int = 1, then_close: bool = False, before: Sequence[str] = ()
    ) -> float | None:
        """How long a new process takes to answer, or None if it does not within the limit."""
        start, output = time.monotonic(), b""
        with open(os.devnull, "wb") as errors:
            process = Process([*before, *self.command], errors, {})
        try:
            process.send(self.request * copies)
            if then_close:
                process.close_input()
            while len(output) < _MOST_OUTPUT and (block := process.receive(start + limit)):
                output += block
                lines = output.decode(errors="replace").split("\n")
                if any(map(self.is_answer, lines if then_close else lines[:-1])):
                    return time.monotonic() - start
        finally:
            process.stop()
        return None


def _too_slow(timeout: float, needed: float) -> str:
    return (
        f"its first answer takes {needed:.2g} s, but the limit is {timeout:g} s. Give "
        f"--timeout {math.ceil(2 * needed)}."
    )
