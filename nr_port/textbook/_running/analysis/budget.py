"""What `errors` returns, and how it is shown."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, compress
from typing import Any

from nr_port._support.display import Block, Shown
from nr_port._support.text import joined, place_in_file, shown_rows

_MOST_STATEMENTS_SHOWN, _LEAST_SHARE_SHOWN = 5, 0.01
# The method or the rounding gets a table if it makes this part of the error.
_LEAST_PART_SHOWN = 0.1


@dataclass(frozen=True)
class StatementShare:
    """How much one statement of a routine, or one approximation, contributes to an output's error.

    Attributes:
        text: The statement in Python, or the approximation in words.
        error: The error that the output would have if only this statement rounded its results. For
            an approximation, it is how far that moves the output when nothing is rounded.
        share: The size of that error, as a fraction of the sum of the sizes in its list.
        file, line: Where the statement is, in `nr_port/port/` or in your code. The file's name has
            no ".py". A notebook's cell goes by its function's name, as in "<variance>".
    """

    text: str
    error: float
    share: float
    file: str
    line: int


@dataclass(frozen=True)
class Event:
    """An operation at which digits were lost.

    Attributes:
        kind: "overflow", "underflow", "cancellation", "absorption" or "invalid".
        text: What happened, with the operands. If it happened more than once, this is the worst
            case.
        statement: The statement in which it happened, in Python.
        file, line: Where that statement is, as in a `StatementShare`.
        count: How many times it happened in that statement.
        matters: Whether it is part of the output's confirmed cause, or is the invalid operation
            that makes the output infinite or undefined.
    """

    kind: str
    text: str
    statement: str
    file: str
    line: int
    count: int
    matters: bool


@dataclass(frozen=True)
class Cause:
    """What causes an error. When it was taken away, at least half of the error went.

    Attributes:
        kind: "input" for the rounding of the arguments, "method" for an approximation, "overflow",
            "underflow", "rounding", "absorption" for terms that a sum loses whole, or
            "cancellation" for roundings that a subtraction then magnifies.
        text: The cause and the experiment that confirmed it, in words.
        statement: The statement to blame, in Python. For a cancellation it is the one that rounds,
            which need not be the one that subtracts. If several had to be changed together, each
            has a line. It is empty for the input, and for the method of your own function.
        error_without: The error that was left when the cause was taken away.
        where: The file and line of each of those statements, such as "gammln.py:24".
    """

    kind: str
    text: str
    statement: str
    error_without: float
    where: tuple[str, ...]


@dataclass(repr=False)
class ErrorBudget(Shown):
    """The error of one output of a routine, split into its sources.

    Attributes:
        name: The name of the output.
        value: The output as the routine computes it in the chosen precision.
        true_value: The true value, for the arguments exactly as you passed them.
        right_digits: How many significant digits of `value` are correct. It is infinite if `value`
            is exact.
        total: The error, which is `value` minus the true value. It is the sum of the next three.
        from_input: The part that comes from rounding the arguments to the chosen precision.
        from_method: The part that would remain if the routine's operations were not rounded.
        from_rounding: The part that comes from rounding the results of those operations.
        statements: A `StatementShare` for each statement that contributes to `from_rounding`, with
            the largest first.
        events: An `Event` for each overflow, cancellation or the like that the output depends on.
            Those that matter come first.
        shares_add_up: Whether the statements' errors add up to `from_rounding`. They may not, if
            they are large enough to interact.
        other_branch: The first condition in the routine that rounding caused to come out
            differently, or None if there is none.
        summary: The verdict and the cause, in a few sentences.
        condition: The true function's relative condition number, Σ|x·∂f/∂x|/|f| over every number x
            that was passed. It is NaN where the function jumps, is 0 or is not finite.
        possible_digits: How many digits are sure to survive the rounding of the arguments to this
            precision, given that condition number.
        verdict: "accurate"; "ill-conditioned" if the error is about what rounding the arguments can
            do; "method" if it is larger, and would remain with no rounding; or else "unstable".
        cause: A `Cause`, or None if less than a digit is lost or no experiment confirms one.
        approximations: A `StatementShare` for each approximation that contributes to `from_method`,
            with the largest first.
        notes: What you should know about how your own function was run, such as the order of its
            sums.
    """

    name: str
    value: Any
    true_value: float
    right_digits: float
    total: float
    from_input: float
    from_method: float
    from_rounding: float
    statements: list[StatementShare]
    events: list[Event]
    shares_add_up: bool
    other_branch: str | None
    summary: str = ""
    # A result that an earlier release pickled has only these defaults.
    condition: float = math.nan
    possible_digits: float = math.nan
    verdict: str = ""
    cause: Cause | None = None
    approximations: tuple[StatementShare, ...] = ()
    notes: tuple[str, ...] = ()

    def _blocks(self) -> list[Block]:
        return [self.summary, *self._details(), *self.notes]

    @property
    def _needs_explaining(self) -> bool:
        return self.verdict != "accurate" or self.cause is not None

    def _details(self) -> list[Block]:
        if not self._needs_explaining:
            return []
        parts = [self.from_input, self.from_method, self.from_rounding]
        names = [f"error of {self.name}", "input", "method", "rounding"]
        sizes = list(map(_signed, [self.total, *parts]))
        blocks: list[Block] = [[names, sizes]] if any(parts) else []
        blocks += self._about_undefined_parts()
        if self._is_notable(self.from_method):
            blocks += _table(["method", "share", "where", "approximation"], self.approximations)
        if self._is_notable(self.from_rounding):
            blocks += _table(["rounding", "share", "where", "statement"], self.statements)
            if not self.shares_add_up:
                blocks.append("The statements' errors interact, so their shares do not add up.")
        for event in self.events:
            if event.matters:
                times = f", the worst of {event.count:,}" if event.count > 1 else ""
                place = place_in_file(event.file, event.line)
                kind = "Invalid operation" if event.kind == "invalid" else event.kind.capitalize()
                blocks.append(f"{kind} at {place}{times}: {event.text}.")
        return blocks

    def _is_notable(self, part: float) -> bool:
        if not math.isfinite(self.total):
            return not math.isfinite(part)
        return part != 0 and _LEAST_PART_SHOWN * abs(self.total) <= abs(part) < math.inf

    def _about_undefined_parts(self) -> list[Block]:
        """Each part is the difference of two of these four, and is nan if just one of them is."""
        names = [
            "the true value",
            "the true value for the rounded arguments",
            "the result when no operation is rounded",
            "the result",
        ]
        links = [self.true_value, self.from_input, self.from_method, self.from_rounding]
        undefined = list(compress(names, accumulate(map(math.isnan, links), operator.xor)))
        if undefined[:2] == names[:2]:
            del undefined[1]
        if not undefined:
            return []
        which = f"{joined(undefined)} {'is' if len(undefined) == 1 else 'are'} undefined"
        return [f"Where the table has nan, there is no difference to take: {which}."]


def _table(headings: list[str], shares: Sequence[StatementShare]) -> list[Block]:
    rows = [
        [_signed(each.error), f"{each.share:.0%}", place_in_file(each.file, each.line), each.text]
        for each in shares[:_MOST_STATEMENTS_SHOWN]
        if each.share >= _LEAST_SHARE_SHOWN
    ]
    return [[headings, *rows]] if rows else []


def _signed(error: float) -> str:
    return f"{error:+.2e}".replace("+nan", "nan") if error else "0"


class Errors(Shown, dict[str, ErrorBudget]):
    """What `errors` returns: a dict with an `ErrorBudget` for the name of each output.

    Print it, or display it in a notebook, to see the whole report.
    """

    title = ""

    def _blocks(self) -> list[Block]:
        budgets = sorted(self.values(), key=lambda budget: not budget._needs_explaining)
        shown = [None if place is None else budgets[place] for place in shown_rows(len(budgets))]
        summaries = [budget.summary if budget else "…" for budget in shown]
        details = [block for budget in shown if budget for block in budget._details()]
        return [self.title, *summaries, *details, *(budgets[0].notes if budgets else ())]
