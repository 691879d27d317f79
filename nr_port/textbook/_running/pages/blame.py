"""What the stepper says of each output's error, and the steps at which it says so."""

from collections.abc import Sequence
from typing import Any

from nr_port._support.text import shown_rows
from nr_port.textbook._running.analysis.accounting import budgets
from nr_port.textbook._running.analysis.budget import ErrorBudget, Event
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.analysis.watchers import Ledger, Rounding
from nr_port.textbook._running.arithmetic.simulated import Simulated
from nr_port.textbook._running.arithmetic.values import absolute, as_text, difference, is_ordinary
from nr_port.textbook._running.pages.recording import Recording, record
from nr_port.textbook._running.places import Place, here

# Finding the shares takes a run for each statement: for this many passes, some seconds.
MOST_PASSES = 30_000
# For each kind of event, what a remark calls it, and the words of the button that leads to it.
_EVENTS = {
    "cancellation": ("Cancellation", "The error is magnified at"),
    "overflow": ("Overflow", "The overflow is at"),
    "underflow": ("Underflow", "The underflow is at"),
    "absorption": ("Absorption", "A term is lost at"),
    "invalid": ("Invalid operation", "The invalid operation is at"),
}


class _Timeline(Ledger):
    """Makes the run once more, to learn at which step each rounding and incident comes."""

    def __init__(self, call: Runs, shown: Recording) -> None:
        super().__init__()
        self._recording = Recording()
        self._steps = {
            moment.place[0]: step
            for step, moment in enumerate(shown.moments)
            if moment.phase == "ran"
        }
        self._whole = call.ledger
        # The step of each rounding, and of each worst incident, is None beyond the recording.
        self.rounding_steps: dict[Place, list[int | None]] = {}
        self.incident_steps: dict[tuple[Place, str], int | None] = {}
        record(lambda: call.execute(call.format, self), self._recording)

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        super().computed(symbol, operands, result)
        place, running = here(), self._recording.running
        step = self._steps.get(running[-1]) if running else None
        self.rounding_steps.setdefault(place, []).append(step)
        for kind in _EVENTS:
            so_far, worst = (each.incidents.get((place, kind)) for each in (self, self._whole))
            if so_far and worst and so_far.size >= worst.size:
                self.incident_steps.setdefault((place, kind), step)

    def step_of(self, event: Event) -> int | None:
        place = Place(event.file, event.line, event.statement)
        return self.incident_steps.get((place, event.kind))

    def worst_rounding(self, place: Place, last: int | None) -> tuple[int | None, Rounding]:
        """The statement's largest error: of those up to the step `last`, if it made any by then."""
        roundings, steps = self._whole.roundings[place], self.rounding_steps.get(place, [])
        steps = steps + [None] * (len(roundings) - len(steps))
        errors = [pair for pair in zip(steps, roundings, strict=False) if pair[1].exact is not None]
        early = [(s, r) for s, r in errors if s is not None and last is not None and s <= last]
        return max(early or errors, key=lambda pair: pair[1].log10_error)


def blame(call: Runs, shown: Recording) -> tuple[dict[str, Any], list[str]]:
    """The shares and remarks of each output with an error of rounding, and the summaries."""
    outputs = sorted(budgets(call, lambda _: None).values(), key=lambda each: each.right_digits)
    rounded = [each for each in outputs if each.statements and each.from_rounding]
    timeline = _Timeline(call, shown)
    found = {
        budget.name: {
            "shares": {f"{each.file}:{each.line}": each.share for each in budget.statements},
            "addUp": budget.shares_add_up,
            "remarks": _remarks(budget, timeline),
            "why": _why(budget),
        }
        for budget in rounded
    }
    summaries = [each.summary for each in outputs if each.name in found or each.total != 0]
    return found, ["…" if k is None else summaries[k] for k in shown_rows(len(summaries))]


def _is_largest_the_cause(budget: ErrorBudget) -> bool:
    largest, cause = budget.statements[0], budget.cause
    where = Place(largest.file, largest.line, largest.text).where
    return bool(cause and cause.kind != "method" and where in cause.where)


def _why(budget: ErrorBudget) -> str:
    """The whole verdict keeps a reader from taking a mere share for a cause."""
    return budget.cause.text if budget.cause and _is_largest_the_cause(budget) else budget.summary


def _remarks(budget: ErrorBudget, timeline: _Timeline) -> list[dict[str, Any]]:
    """The first is on the statement with the largest share. The rest are on events that matter."""
    largest = budget.statements[0]
    place = Place(largest.file, largest.line, largest.text)
    is_cause = _is_largest_the_cause(budget)
    first = {"label": "Most harm is done at" if is_cause else "The largest share is made at"}
    events = [event for event in budget.events if event.matters]
    remarks = [_on_event(event, timeline) for event in events]
    magnified_at = None
    for event, remark in zip(events, remarks, strict=True):
        if event.kind == "cancellation":
            magnified_at = remark["step"]
        elif (event.file, event.line) == (place.file, place.line):
            # The statement does its harm by this event, and not by its largest rounding.
            return [remark | first, *(each for each in remarks if each is not remark)]
    step, rounding = timeline.worst_rounding(place, magnified_at)
    return [first | {"step": step, "text": _on_rounding(rounding, budget)}, *remarks]


def _on_event(event: Event, timeline: _Timeline) -> dict[str, Any]:
    name, label = _EVENTS[event.kind]
    return {"label": label, "step": timeline.step_of(event), "text": f"{name}: {event.text}."}


def _on_rounding(rounding: Rounding, budget: ErrorBudget) -> str:
    share = f"{budget.statements[0].share:.0%} of the rounding error in `{budget.name}`"
    said = f"This step runs the statement that makes {share}."
    if rounding.exact is None or not is_ordinary(rounding.result):
        return said
    size, error = absolute(rounding.exact), absolute(difference(rounding.result, rounding.exact))
    return f"{said} It rounds a number of size {as_text(size, 2)} by {as_text(error, 2)}."
