"""What the stepper says of a run's errors: right digits, shares, and the most harmful step."""

import math
from decimal import Decimal
from typing import Any

from nr_port._support.compare import format_digits
from nr_port.textbook._running.analysis.accounting import budgets
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.analysis.watchers import Ledger
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Simulated, plain
from nr_port.textbook._running.arithmetic.values import (
    Value,
    difference,
    is_ordinary,
    log10_size,
    right_digits,
    value_of,
)
from nr_port.textbook._running.pages.recording import Recording, record
from nr_port.textbook._running.places import Place

# Finding the shares takes a run for each statement: for this many passes, some seconds.
MOST_PASSES = 30_000


def held(number: Any) -> Value:
    return number.value if isinstance(number, Simulated) else value_of(number)


def digits_of(recording: Recording, call: Runs) -> list[dict[str, tuple[str, int | None]]]:
    """For each real that changes: its right digits, and how many of those printed are right.

    They are judged against the same step in wide arithmetic, where that takes the same way.
    """
    wide = call.wide_format
    other = record(lambda: call.execute(wide))
    twins = {moment.place: moment.values for moment in other.moments}
    return [
        {
            name: _judged(number, held(twins[moment.place][name]), wide)
            for name, number in moment.changes.items()
            if not isinstance(number, int) and name in twins.get(moment.place, ())
        }
        for moment in recording.moments
    ]


def _judged(number: Any, true: Value, wide: Format) -> tuple[str, int | None]:
    value = held(number)
    digits = right_digits(value, true)
    if digits > 0.8 * wide.digits or (value == 0 and 0.8 < -log10_size(true) / wide.digits < 2):
        return "exact", None  # what is left is the wide run's own rounding
    if not (is_ordinary(value) and is_ordinary(true)):
        return format_digits(digits), 0
    # A printed digit is right if the error is under one unit in its place: 8.4 for 8.3999996.
    printed = Decimal(str(plain(number)))
    error = difference(value_of(printed, wide.bits), true)
    if error == 0:
        return format_digits(digits), None
    right = math.ceil(printed.adjusted() - log10_size(error) - 1e-12)
    return format_digits(digits), max(right, 0)


def blame(call: Runs) -> dict[str, Any]:
    """For each output with an error of rounding, the worst first: its summary and shares."""
    outputs = sorted(budgets(call, lambda _: None).values(), key=lambda each: each.right_digits)
    steps: dict[Place, int | None] = {}
    found = {}
    for budget in outputs:
        if not (budget.statements and budget.from_rounding):
            continue
        largest = budget.statements[0]
        worst = Place(largest.file, largest.line, largest.text)
        if worst not in steps:
            steps[worst] = _step_of_worst_rounding(call, worst)
        cause = budget.cause
        found[budget.name] = {
            "summary": budget.summary.replace("`", ""),
            "shares": {f"{each.file}:{each.line}": each.share for each in budget.statements},
            "step": steps[worst],
            "isCause": bool(cause and cause.kind != "method" and worst.where in cause.where),
            "addUp": budget.shares_add_up,
        }
    return found


def _step_of_worst_rounding(call: Runs, place: Place) -> int | None:
    """None if the recording ends before it."""
    errors = [each.log10_error for each in call.ledger.roundings[place]]
    ledger, worst = Ledger(), errors.index(max(errors))

    def is_past_it() -> bool:
        return len(ledger.roundings[place]) > worst

    so_far = record(lambda: call.execute(call.format, ledger), is_past_it)
    return len(so_far.moments) - 1 if is_past_it() else None
