"""What `errors` returns, and how it is shown."""

from dataclasses import dataclass
from typing import Any

from nr_port._support.display import Block, Shown
from nr_port._support.text import shown_rows

_MOST_STATEMENTS_SHOWN, _LEAST_SHARE_SHOWN = 5, 0.01


@dataclass(frozen=True)
class StatementShare:
    """What one statement's roundings do to an output, if no other statement rounds.

    `error` is in the output's units. `share` is its part of the sum of the sizes of all such.
    """

    text: str
    error: float
    share: float
    file: str
    line: int


@dataclass(frozen=True)
class Event:
    """An "overflow", "underflow", "cancellation", "absorption" or "invalid" operation.

    `text` gives the operands of the worst of the `count` such events in `statement`. An event
    `matters` if the output has lost digits, and a tenth of its rounding error goes through it.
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
    """The error of one output: `total` is `value` less the true value for the arguments as passed.

    It is the sum of `from_input`, `from_method` and `from_rounding`. `statements` divides the last
    of those, the largest first. `other_branch` is the first test in the routine that goes another
    way in wide arithmetic, if any does.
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
    """The error of each output, by name."""

    title = ""

    def _blocks(self) -> list[Block]:
        budgets = list(self.values())
        blocks: list[Block] = [self.title]
        if budgets[0].other_branch:
            blocks.append(
                "Rounding sends this run another way than wide arithmetic takes, first at "
                f"{budgets[0].other_branch}."
            )
        for place in shown_rows(len(budgets)):
            blocks += ["…"] if place is None else budgets[place]._blocks()
        return blocks
