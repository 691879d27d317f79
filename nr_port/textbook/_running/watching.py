"""Keeps every state of a special function's run, for its worked explanation."""

import warnings
from dataclasses import dataclass
from types import FrameType
from typing import Any

from nr_port import PauseWarning
from nr_port._book.routines import ROUTINES
from nr_port.textbook._running.arithmetic.any_precision import run_port
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import plain
from nr_port.textbook._running.tracing import Twin, run_traced


@dataclass
class Watched:
    result: Any
    paused: bool
    states: list[tuple[str, str, dict[str, Any]]]

    def after(self, stem: str, start: str) -> list[dict[str, Any]]:
        """The variables after each run of the statements that begin so."""
        return [s for file, text, s in self.states if file == stem and text.startswith(start)]


def watch(routine: str, format: Format, *arguments: Any) -> Watched:
    states = []

    def begin(frame: FrameType, stem: str, twin: Twin) -> Any:
        return lambda scope: states.append(
            (stem, twin.python, {k: plain(v) for k, v in scope.items()})
        )

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PauseWarning)
        result = run_traced(lambda: run_port(ROUTINES[routine], arguments, format), begin)
    return Watched(result, any(warning.category is PauseWarning for warning in caught), states)
