"""What `errors` returns, and how it is shown."""

from dataclasses import dataclass
from typing import Any

from nr_port._support.display import Block, Shown
from nr_port._support.text import shown_rows

_MOST_STATEMENTS_SHOWN, _LEAST_SHARE_SHOWN = 5, 0.01


@dataclass(frozen=True)
class StatementShare:
    """How much one statement of a routine contributes to the rounding error of an output.

    Attributes:
        text: The statement, in Python.
        error: The error that the output would have if only this statement rounded its results.
        share: The size of that error, as a fraction of the sum of the sizes for all the statements.
        file, line: Where the statement is in `nr_port/port/`. The file's name has no ".py".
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
        file, line: Where that statement is in `nr_port/port/`. The file's name has no ".py".
        count: How many times it happened in that statement.
        matters: Whether the output has lost digits, and this event accounts for at least a tenth of
            its rounding error.
    """

    kind: str
    text: str
    statement: str
    file: str
    line: int
    count: int
    matters: bool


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
        summary: The findings, in a few sentences.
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

    def _blocks(self) -> list[Block]:
        parts = [self.from_input, self.from_method, self.from_rounding]
        if not any(parts):
            return [self.summary]
        names = [f"error of {self.name}", "input", "method", "rounding"]
        blocks: list[Block] = [[names, list(map(_signed, [self.total, *parts]))]]
        if self.from_rounding:
            blocks += self._about_rounding()
        return [*blocks, self.summary]

    def _about_rounding(self) -> list[Block]:
        largest = self.statements[:_MOST_STATEMENTS_SHOWN]
        rows = [
            [_signed(each.error), f"{each.share:.0%}", f"{each.file}.py:{each.line}", each.text]
            for each in largest
            if each.share >= _LEAST_SHARE_SHOWN
        ]
        blocks: list[Block] = [[["rounding", "share", "where", "statement"], *rows]] if rows else []
        for event in self.events:
            if event.matters:
                times = f", the worst of {event.count:,}" if event.count > 1 else ""
                place = f"{event.file}.py:{event.line}"
                blocks.append(f"{event.kind.capitalize()} at {place}{times}: {event.text}.")
        if not self.shares_add_up:
            blocks.append("The statements' errors interact, so their shares do not add up.")
        return blocks


def _signed(error: float) -> str:
    return f"{error:+.2e}".replace("+nan", "nan") if error else "0"


class Errors(Shown, dict[str, ErrorBudget]):
    """What `errors` returns: a dict with an `ErrorBudget` for the name of each output.

    Print it, or display it in a notebook, to see the whole report.
    """

    title = ""

    def _blocks(self) -> list[Block]:
        budgets = list(self.values())
        blocks: list[Block] = [self.title]
        if budgets[0].other_branch:
            blocks.append(
                "Rounding makes the code take a different branch than it otherwise would, first at "
                f"{budgets[0].other_branch}."
            )
        for place in shown_rows(len(budgets)):
            blocks += ["…"] if place is None else budgets[place]._blocks()
        return blocks
