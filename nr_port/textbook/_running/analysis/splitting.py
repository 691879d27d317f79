"""Splits the error of each output into its sources."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, reduce
from typing import Any

from nr_port import oracle
from nr_port._book import inputs, status
from nr_port._book.routines import Routine
from nr_port.oracle.internal import exact_arguments
from nr_port.textbook._running.analysis import wording
from nr_port.textbook._running.analysis.budget import ErrorBudget, Event, StatementShare
from nr_port.textbook._running.analysis.watchers import (
    Incident,
    Ledger,
    Path,
    Place,
    Replay,
    ReplayCancellations,
    ReplayResults,
    Unguarded,
)
from nr_port.textbook._running.arithmetic.any_precision import rounded_arguments, simulate
from nr_port.textbook._running.arithmetic.formats import Format, wide_beside
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher, plain
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_float,
    calculate,
    difference,
    log10_size,
    right_digits,
    value_of,
)
from nr_port.textbook._running.cross_check import flat_outputs

# The shares add up if what they leave is under this part of their total size.
_LEFT_OVER = 0.02
# An incident matters if this part of the rounding error goes through it.
_MATTERS = 0.1
_OUT_OF_RANGE = "overflow", "underflow"
_KINDS_IN_ORDER = ["overflow", "invalid", "underflow", "cancellation", "absorption"]


class Split:
    """One run in the format, one in wide arithmetic, and the oracle before and after rounding."""

    def __init__(self, routine: Routine, arguments: Sequence[Any], format: Format) -> None:
        self.routine, self.format = routine, format
        self._wide_format = wide_beside(format.bits)
        self._true_digits = 25 + math.ceil(max(format.digits, 15))
        self._given = list(map(_remembering, exact_arguments(routine.name, *arguments)))
        self._cancelled: dict[Place, dict[str, Value]] = {}
        self.rounded = rounded_arguments(routine, self._given, format)

    def _run(self, format: Format, watcher: Watcher) -> tuple[dict[str, Simulated], int]:
        # As in the public function, sort2 keeps equal keys in order, and so does the oracle.
        kernel = f"stable_{self.routine.name}" if self.routine.book_keywords else ""
        outputs, outcome = simulate(self.routine, self.rounded, format, watcher, kernel)
        return flat_outputs(dict(zip(self.routine.outputs, outputs, strict=True))), outcome

    def _in_wide(self, watcher: Watcher) -> dict[str, Value]:
        return {name: each.value for name, each in self._run(self._wide_format, watcher)[0].items()}

    def _oracle(self, arguments: Sequence[Any]) -> dict[str, Value]:
        result = getattr(oracle, self.routine.name)(*arguments, digits=self._true_digits + 5)
        return {k: value_of(v) for k, v in flat_outputs(self.routine.unpack(result)).items()}

    @cached_property
    def true(self) -> dict[str, Value]:
        return self._oracle(self._given)

    @cached_property
    def true_when_rounded(self) -> dict[str, Value]:
        return self.true if self.rounded == self._given else self._oracle(self.rounded)

    def values(self) -> dict[str, Value]:
        return {name: each.value for name, each in self._run(self.format, Watcher())[0].items()}

    def budgets(self, progress: Callable[[float], None]) -> dict[str, ErrorBudget]:
        self.ledger, path = Ledger(), Path()
        outputs, _ = self._run(self.format, self.ledger)
        self._wide, self._wide_status = self._run(self._wide_format, path)
        forks = (a for a, b in zip(self.ledger.branches, path.branches, strict=False) if a != b)
        fork, _ = next(forks, (None, None))
        places = [
            place
            for place, roundings in self.ledger.roundings.items()
            if any(each.factor is not None for each in roundings)
        ]
        replays = {}
        for done, place in enumerate(places):
            progress((done + 2) / (len(places) + 2))
            replays[place] = self._replayed(place, outputs)
        return {
            name: self._budget(name, output, {k: v[name] for k, v in replays.items()}, fork)
            for name, output in outputs.items()
        }

    def _gap(self, value: Value, other: Value) -> Value:
        """Their difference, or 0 if it is only the rounding of the wide run or of the oracle."""
        gap = difference(value, other)
        if other == 0:  # the value may then be what a cancellation left
            is_noise = -2 * self._wide_format.digits < log10_size(gap) < -self._true_digits
        else:
            is_noise = (
                log10_size(gap) < min(log10_size(value), log10_size(other)) - self._true_digits
            )
        return 0.0 if is_noise else gap

    def _replayed(self, place: Place, outputs: dict[str, Simulated]) -> dict[str, Value]:
        """The outputs if this statement makes its errors, and no other makes any."""
        found = self._in_wide(Replay(self.ledger, place))
        # A result that was exactly 1, say, may be replayed as just over it, and out of range.
        if any(v != v and outputs[k].value == outputs[k].value for k, v in found.items()):
            found = self._in_wide(ReplayResults(self.ledger, place))
        return found

    def _budget(
        self, name: str, output: Simulated, replays: dict[Place, Value], fork: Place | None
    ) -> ErrorBudget:
        true, when_rounded = self.true[name], self.true_when_rounded[name]
        method = self._gap(self._wide[name].value, when_rounded)
        wide = self._wide[name].value if method != 0 else when_rounded
        parts = {
            "input": self._gap(when_rounded, true),
            "method": method,
            "rounding": self._gap(output.value, wide),
        }
        from_input, from_method, from_rounding = map(as_float, parts.values())
        total = from_input + from_method + from_rounding
        gaps = ((place, self._gap(value, wide)) for place, value in replays.items())
        ranked = sorted(gaps, key=lambda each: _size(each[1]), reverse=True)
        shares = {place: share for place, share in ranked if share != 0}
        weights = _weights(list(shares.values()))
        statements = [
            StatementShare(place.text, as_float(share), weight, *place)
            for (place, share), weight in zip(shares.items(), weights, strict=True)
        ]
        has_lost_digits = right_digits(output.value, wide) < self.format.digits - 1
        is_spoilt = has_lost_digits or log10_size(output.value) == math.inf or true != true
        harm = dict(zip(shares, weights, strict=True))
        events = self._events(
            output, harm, lambda each: is_spoilt and self._matters(each, name, output, harm)
        )
        is_exact = self._gap(output.value, true) == 0
        budget = ErrorBudget(
            name=name,
            value=plain(output),
            true_value=as_float(true),
            right_digits=math.inf if is_exact else right_digits(output.value, true),
            total=total if math.isfinite(total) else as_float(difference(output.value, true)),
            from_input=from_input,
            from_method=from_method,
            from_rounding=from_rounding,
            statements=statements,
            events=events,
            shares_add_up=_add_up(list(shares.values()), parts["rounding"]),
            other_branch=f"`{fork.text}` ({fork.file}.py:{fork.line})" if fork else None,
        )
        largest = max(parts, key=lambda part: log10_size(parts[part]))
        cause = self._cause_in_method(name, output, method) if largest == "method" else ""
        budget.summary = wording.summary(budget, self.format, true, largest, cause)
        return budget

    def _matters(
        self, incident: Incident, name: str, output: Simulated, harm: dict[Place, float]
    ) -> bool:
        if incident.kind != "cancellation":
            return incident.kind == "invalid" or harm.get(incident.place, 0) >= _MATTERS
        if any(
            kind in _OUT_OF_RANGE and harm.get(at, 0) >= _MATTERS for at, kind in incident.history
        ):
            return False  # its operands had no digits left to lose
        if incident.place not in self._cancelled:
            self._cancelled[incident.place] = self._in_wide(
                ReplayCancellations(self.ledger, incident.place)
            )
        through, in_all = (
            log10_size(difference(each, self._wide[name].value))
            for each in (self._cancelled[incident.place][name], output.value)
        )
        return through >= in_all + math.log10(_MATTERS)

    def _events(
        self, output: Simulated, harm: dict[Place, float], matters: Callable[[Incident], bool]
    ) -> list[Event]:
        """Those that the output depends on, with those that matter first."""
        incidents = [
            incident
            for key, incident in self.ledger.incidents.items()
            if key in output.history or (incident.kind == "underflow" and incident.place in harm)
        ]
        incidents.sort(key=lambda i: (not matters(i), _KINDS_IN_ORDER.index(i.kind), -i.size))
        return [
            Event(i.kind, wording.event(i), i.place.text, *i.place, i.count, matters(i))
            for i in incidents
        ]

    def _cause_in_method(self, name: str, output: Simulated, method: Value) -> str:
        true = self.true_when_rounded[name]
        files = {place.file for place, _ in output.history}
        if true != true:
            return wording.UNDEFINED
        if self._wide_status in (status.NOT_CONVERGED, status.GAMMA_NOT_CONVERGED) and (
            files & wording.ITERATIONS
        ):
            return wording.CUT_SHORT
        if log10_size(self._gap(self._unguarded[name], true)) < log10_size(method) - 1:
            return wording.GUARD
        if self.routine.name == "kstwo" and self._gap(
            self._wide["d"].value, self.true_when_rounded["d"]
        ):
            return wording.MID_TIE
        return wording.approximations(files)

    @cached_property
    def _unguarded(self) -> dict[str, Value]:
        return self._in_wide(Unguarded())


def _remembering(argument: Any) -> Any:
    """A user's model or cdf is asked for each point once, and not again in every run."""
    is_users = callable(argument) and not inputs.is_bundled_model(argument)
    return (
        lru_cache(None, typed=True)(lambda *point: _whole(argument(*point)))
        if is_users
        else argument
    )


def _whole(answer: Any) -> Any:
    return list(answer) if hasattr(answer, "__next__") else answer


def _size(error: Value) -> tuple[float, float]:
    """For sorting. The logarithm tells apart those that are too small for a double."""
    size = abs(as_float(error))
    return math.inf if math.isnan(size) else size, log10_size(error)


def _weights(shares: list[Value]) -> list[float]:
    """Each one's part of the sum of their sizes. Any that are infinite or NaN have it all."""
    logs = list(map(log10_size, shares))
    top = max(logs, default=0)
    sizes = [float(each == top) if top == math.inf else 10 ** (each - top) for each in logs]
    return [size / sum(sizes) for size in sizes]


def _add_up(shares: list[Value], rounding: Value) -> bool:
    total = reduce(lambda a, b: calculate("+", [a, b], 64), shares, 0.0)
    left_over = difference(total, rounding)
    scale = max(map(log10_size, [rounding, *shares]))
    return left_over == 0 or log10_size(left_over) < scale + math.log10(_LEFT_OVER)
