"""Watchers that change a run, for an experiment: they take errors away, or put them back."""

from collections.abc import Collection, Sequence
from typing import Any

from nr_port.textbook._running.analysis.watchers import (
    FEWEST_DIGITS_LOST,
    SUMS,
    Ledger,
    Rounding,
    Sums,
    absorbed_term,
    digits_cancelled,
    values_in,
)
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import Value, leading_exponent
from nr_port.textbook._running.places import Place, here


class Exact(Watcher):
    """These statements do not round, and pass all their digits on. The range stays as it is."""

    def __init__(self, places: Collection[Place]) -> None:
        self._places = places

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if here() in self._places:
            exact = result.finer.calculate(symbol, values_in(result.finer, operands))
            if not result.format.is_out_of_range(exact):
                result.value = exact


class Unabsorbed(Exact):
    """Of these statements, only the sums that lose a whole term are made exact."""

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if absorbed_term(symbol, operands, result) is not None:
            super().computed(symbol, operands, result)


class Unlimited(Watcher):
    """These statements, or all if none is named, keep their bits but may use any exponent."""

    def __init__(self, places: Collection[Place] | None = None) -> None:
        self._places = places
        # Where that made a difference, in order, with "overflow" or "underflow".
        self.met: dict[Place, str] = {}

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if self._places is None or here() in self._places:
            format = result.format.unlimited
            values = values_in(format, operands)
            free = format.calculate(symbol, values)
            beyond = list(filter(result.format.is_out_of_range, [free, *values]))
            if beyond and free != result.value:
                result.value = free
                kind = "overflow" if leading_exponent(beyond[0]) > 0 else "underflow"
                self.met.setdefault(here(), kind)


class Replay(Watcher):
    """For a wide run: these statements err as they did in the ledger's run, in proportion."""

    def __init__(self, ledger: Ledger, places: Collection[Place]) -> None:
        self._roundings = {place: iter(ledger.roundings[place]) for place in places}

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if (place := here()) in self._roundings and (old := next(self._roundings[place], None)):
            result.value = self._replayed(old, result)

    def _replayed(self, old: Rounding, result: Simulated) -> Value:
        if old.exact is None:
            return result.value
        growth = result.format.calculate("/", [result.value, old.exact])
        return result.format.calculate("×", [old.result, growth])


class ReplayResults(Replay):
    """The statements give their old results, with the errors that came into them too."""

    def _replayed(self, old: Rounding, result: Simulated) -> Value:
        return old.result


class Uncancelled(Watcher):
    """One statement's cancellations give the wide run's results, and so pass no error on."""

    def __init__(self, place: Place, wide: Sums) -> None:
        self._place, self._true_results = place, iter(wide.results[place])

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if symbol in SUMS and here() == self._place:
            true = next(self._true_results, result.value)
            values = values_in(result.format, operands)
            if digits_cancelled(symbol, values, result.value) >= FEWEST_DIGITS_LOST:
                result.value = true


class Finite(Watcher):
    """In one statement, an operation such as 1/0 gives 1 in place of an infinity."""

    def __init__(self, place: Place) -> None:
        self._place = place

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if here() == self._place and symbol in ("/", "log") and result.held(operands[-1]) == 0:
            result.value = result.held(1)
