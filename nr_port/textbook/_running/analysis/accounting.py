"""Draws up the budget of each output, from its parts, its verdict and its cause."""

import math
from collections.abc import Callable
from functools import cache

from nr_port.textbook._running.analysis import wording
from nr_port.textbook._running.analysis.budget import Cause, ErrorBudget, Event, StatementShare
from nr_port.textbook._running.analysis.causes import Finding, find_cause
from nr_port.textbook._running.analysis.conditioning import Conditioning
from nr_port.textbook._running.analysis.experiments import Experiments
from nr_port.textbook._running.analysis.parts import Parts, weights
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.analysis.verdicts import judge
from nr_port.textbook._running.analysis.watchers import Incident
from nr_port.textbook._running.arithmetic.simulated import plain
from nr_port.textbook._running.arithmetic.values import Value, as_float, log10_size
from nr_port.textbook._running.places import Place

_KINDS_IN_ORDER = ["overflow", "invalid", "underflow", "cancellation", "absorption"]
# Roughly the part of the work that goes to finding the statements' shares.
_SHARING_OUT = 0.7


def budgets(runs: Runs, progress: Callable[[float], None]) -> dict[str, ErrorBudget]:
    experiments, conditioning, names = Experiments(runs), cache(Conditioning), runs.watched.outputs
    places = tuple(
        place
        for place, roundings in runs.ledger.roundings.items()
        if any(each.exact is not None for each in roundings)
    )
    for done, place in enumerate(places):
        progress(_SHARING_OUT * (done + 1) / (len(places) + 1))
        experiments.only_errors_of((place,))
    other_branch, found = _other_branch(runs), {}
    for done, name in enumerate(names):
        progress(_SHARING_OUT + (1 - _SHARING_OUT) * done / len(names))
        parts = Parts(experiments, name, places)
        truth = runs.true_function(name)
        sensitivity = conditioning(truth[0]).sensitivity(truth[1]) if truth else math.nan
        found[name] = _budget(parts, sensitivity, other_branch)
    return found


def _other_branch(runs: Runs) -> str | None:
    pairs = zip(runs.ledger.branches, runs.wide_notes.branches, strict=False)
    fork = next((ours[0] for ours, wide in pairs if ours != wide), None)
    return f"`{fork.text}` ({fork.where})" if fork else None


def _budget(parts: Parts, sensitivity: Value, other_branch: str | None) -> ErrorBudget:
    finding = find_cause(parts) if parts.has_lost_a_digit else None
    judgement = judge(parts, sensitivity, bool(finding and finding.magnifier))
    cause = _cause(finding, parts, judgement.verdict) if finding else None
    events = _events(parts, finding)
    from_input, from_method, from_rounding = map(
        as_float, (parts.input, parts.method, parts.rounding)
    )
    total = from_input + from_method + from_rounding
    return ErrorBudget(
        name=parts.name,
        value=plain(parts.output),
        true_value=as_float(parts.true),
        right_digits=parts.right_digits,
        total=total if math.isfinite(total) else as_float(parts.total),
        from_input=from_input,
        from_method=from_method,
        from_rounding=from_rounding,
        statements=_shares([(k.text, k, v) for k, v in parts.by_statement.items()]),
        events=events,
        shares_add_up=parts.shares_add_up,
        other_branch=other_branch,
        summary=wording.summary(parts, judgement, cause),
        condition=judgement.condition,
        possible_digits=judgement.possible_digits,
        verdict=judgement.verdict,
        cause=cause,
        approximations=tuple(
            _shares([(k.words, k.place, v) for k, v in parts.by_approximation.items()])
        ),
        notes=tuple(parts.runs.notes),
    )


def _shares(rows: list[tuple[str, Place, Value]]) -> list[StatementShare]:
    return [
        StatementShare(text, as_float(error), weight, place.file, place.line)
        for (text, place, error), weight in zip(rows, weights([r[2] for r in rows]), strict=True)
    ]


def _cause(finding: Finding, parts: Parts, verdict: str) -> Cause:
    places = [each.place if finding.kind == "method" else each for each in finding.members]
    return Cause(
        kind=finding.kind,
        text=wording.cause(finding, parts, verdict),
        statement="\n".join(place.text for place in places),
        error_without=as_float(finding.error),
        where=tuple(place.where for place in places),
    )


def _events(parts: Parts, finding: Finding | None) -> list[Event]:
    """Those that matter come first."""
    events = [
        Event(
            i.kind,
            wording.event(i, parts),
            i.place.text,
            i.place.file,
            i.place.line,
            i.count,
            _matters(i, parts, finding),
        )
        for i in sorted(parts.incidents, key=lambda i: (_KINDS_IN_ORDER.index(i.kind), -i.size))
    ]
    return sorted(events, key=lambda event: not event.matters)


def _matters(incident: Incident, parts: Parts, finding: Finding | None) -> bool:
    if incident.kind == "invalid":
        # A NaN spreads to all that is made from it or decided by it. An infinity may do no harm.
        if incident.result != incident.result:
            return parts.has_lost_a_digit or parts.value != parts.value
        if log10_size(parts.value) < math.inf:
            return False
        return log10_size(parts.experiments.finite_in(incident.place)[parts.name]) < math.inf
    if finding is None:
        return False
    if incident.kind == "cancellation":
        return incident is finding.magnifier
    return incident.kind == finding.kind and incident.place in finding.members
