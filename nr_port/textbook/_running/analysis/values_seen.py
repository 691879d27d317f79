"""What the validator needs of the arithmetic, in order to point to a faulty line."""

from collections.abc import Sequence
from typing import Any

from nr_port._book.routines import ROUTINES
from nr_port.textbook._running.arithmetic.any_precision import rounded_arguments, simulate
from nr_port.textbook._running.arithmetic.choosing import format_of
from nr_port.textbook._running.arithmetic.formats import DOUBLE
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import as_float
from nr_port.textbook._running.following.vetting import vetted
from nr_port.textbook._running.following.widening import widened
from nr_port.textbook._running.places import Place, here

_DIGITS_TO_SETTLE = 25


def double_and_wide(
    function: Any, arguments: Sequence[Any]
) -> tuple[dict[str, float], dict[str, float]]:
    """A function's outputs in double precision, and then as they are when nothing is rounded."""
    subject = vetted(function, arguments, DOUBLE)
    wide = widened(subject, _DIGITS_TO_SETTLE)
    if not wide.settled:
        raise ValueError(f"{subject.name} does not settle as the arithmetic is made wider")
    double, exact = (
        {name: as_float(each.value) for name, each in outputs.items()}
        for outputs in (subject.outputs, wide.when_rounded)
    )
    return double, exact


class _Results(Watcher):
    def __init__(self) -> None:
        self.places: dict[float, Place] = {}

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        for value in (result.value, *map(result.held, operands)):
            if (size := abs(as_float(value))) == size and size not in self.places:
                self.places[size] = here()


def port_values(routine: str, arguments: Sequence[Any], precision: str) -> dict[float, Place]:
    """The size of every number that the port works with, and the statement that first has it."""
    format, results = format_of(precision), _Results()
    rounded = rounded_arguments(ROUTINES[routine], arguments, format)
    simulate(ROUTINES[routine], rounded, format, results)
    return results.places
