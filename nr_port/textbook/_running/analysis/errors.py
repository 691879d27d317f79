"""Where the digits go: the error of a book routine, split into its sources."""

from collections.abc import Callable
from typing import Any

from nr_port._book.routines import routine_named
from nr_port.textbook._running.analysis.budget import Errors

_MOST_PASSES = 1_000_000


def errors(
    routine: str,
    *arguments: Any,
    precision: str | int = "single",
    progress: Callable[[float], None] | None = None,
) -> Errors:
    """Find how wrong each output of one of the book's routines is, and why.

    Each output gets a verdict, which tells a hard problem from a bad algorithm. If it has lost a
    digit or more, its cause is sought by experiment. The error is also split into three parts: from
    rounding the input, from the routine's method, and from rounding its operations.

    Args:
        routine: The name of one of the book's routines, such as "pearsn".
        *arguments: The arguments of that routine, such as x and y.
        precision: "half", "bfloat16", "single", "double", or a number of significant bits.
        progress: A function that is called from time to time with the fraction of the work that is
            done.

    Returns:
        An `Errors`, which is a dict with an `ErrorBudget` for each output. If the routine has only
        one output, its name is "value". Print the result to see a report.

    >>> x, y = [1e10, 2e10, 4e10, 7e10], [3e10, 1e10, 6e10, 5e10]
    >>> found = errors("pearsn", x, y)["r"]
    >>> found.verdict, found.cause.kind, found.cause.statement
    ('unstable', 'overflow', 'r = sxy / (sqrt(sxx * syy) + GUARD)')
    """
    from nr_port.textbook._running.analysis.accounting import budgets
    from nr_port.textbook._running.analysis.runs import Runs
    from nr_port.textbook._running.arithmetic.formats import format_of

    described = routine_named(routine)
    runs = Runs(described, arguments, format_of(precision))
    checked = described.checked(runs.rounded)
    if described.passes(checked) > _MOST_PASSES:
        raise ValueError(
            f"{described.points(checked):,} points are too many to follow; "
            "take fewer, and a lower precision to see the same effects"
        )
    found = Errors(budgets(runs, progress or (lambda _: None)))
    found.title = f"The errors of {described.name} in {runs.format.name}"
    return found
