"""Where the digits go: the error of a routine or a user's function, split into its sources."""

from collections.abc import Callable
from typing import Any

from nr_port.textbook._running.analysis.budget import Errors

_MOST_PASSES = 1_000_000


def errors(
    routine: str | Callable[..., Any],
    *arguments: Any,
    precision: str | int = "single",
    rounding: str = "nearest",
    true: str | Callable[..., Any] | None = None,
    progress: Callable[[float], None] | None = None,
) -> Errors:
    """Find how wrong each output of a routine, or of your own function, is and why.

    Each output gets a verdict, which tells a hard problem from a bad algorithm. If it has lost a
    digit or more, its cause is sought by experiment. The error is also split into three parts: from
    rounding the input, from the method, and from rounding the operations.

    Args:
        routine: The name of one of the book's routines, such as "pearsn", or a Python function.
        *arguments: Its arguments, such as x and y. A sequence reaches a function as a NumPy array.
        precision: "half", "bfloat16", "single", "double", a number of significant bits, or a
            number of decimal digits, as in "4 digits".
        rounding: "nearest", "chop", "up" or "down".
        true: Where a function's true values come from: the name of one of the book's routines, or
            another function of the same arguments. By default it is the function itself, in
            arithmetic so wide that rounding does not matter.
        progress: A function that is called from time to time with the fraction of the work that is
            done.

    Returns:
        An `Errors`, which is a dict with an `ErrorBudget` for each output. If there is only one
        output, its name is "value". Print the result to see a report.

    Raises:
        ValueError: If a function cannot be followed, fails or does not end. The message names the
            statement.

    >>> x, y = [1e10, 2e10, 4e10, 7e10], [3e10, 1e10, 6e10, 5e10]
    >>> found = errors("pearsn", x, y)["r"]
    >>> found.verdict, found.cause.kind, found.cause.statement
    ('unstable', 'overflow', 'r = sxy / (sqrt(sxx * syy) + GUARD)')
    >>> errors(lambda x: (1 + x) - 1, 0.001234, precision="4 digits")["value"].value
    0.001
    """
    from nr_port.textbook._running.analysis.accounting import budgets
    from nr_port.textbook._running.analysis.choosing import runs_of
    from nr_port.textbook._running.arithmetic.choosing import format_of

    runs = runs_of(routine, arguments, format_of(precision, rounding), true)
    if runs.passes > _MOST_PASSES:
        raise ValueError(
            f"the points are too many to follow in {runs.name}; "
            "take fewer, and a lower precision to see the same effects"
        )
    found = Errors(budgets(runs, progress or (lambda _: None)))
    found.title = f"The errors of {runs.name} in {runs.format.name}"
    return found
