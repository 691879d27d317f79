"""Tries a named mistake on fresh cases, whose wrong answers it must predict."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._variants.targets import STATISTICS, is_in_domain
from nr_port.validation._cases.case import Case, sample_names
from nr_port.validation._cases.draws import Draws
from nr_port.validation._diagnosis import causes
from nr_port.validation._diagnosis.probe import Kind, OutOfTimeError, Prober
from nr_port.validation._judging.trial import Trial

# It stops at so many wrong answers, or after so many cases.
_ENOUGH, _MOST_TRIES = 8, 24
_SHARE_PREDICTED = 0.75
# Larger cases are too slow to vary.
_LARGE = 3000


def is_refuted(kind: Kind, failing: Sequence[Trial], prober: Prober) -> bool:
    """Whether cases near these get wrong answers that no named mistake predicts."""
    predicted = unexplained = 0
    with suppress(OutOfTimeError):
        for case in _near(failing, prober):
            found = prober.kind(prober.trial(case))
            predicted += found == kind
            unexplained += found == kind._replace(cause=causes.UNKNOWN)
            if predicted + unexplained >= _ENOUGH:
                break
    return predicted < _SHARE_PREDICTED * (predicted + unexplained)


def _near(failing: Sequence[Trial], prober: Prober) -> Iterator[Case]:
    usual = sorted((t.case for t in failing if t.case.size <= _LARGE), key=lambda case: case.size)
    # The tiniest samples have so few possible answers that any mistake may fit.
    spread = usual[:: 1 + len(usual) // _ENOUGH][::-1]
    for case in islice(cycle(spread), min(_MOST_TRIES, 4 * len(usual))):
        plan = prober.plan_of(case)
        is_drawn = plan and (sample_names(case.target) or "table" in case.arguments)
        fresh = prober.case(prober.redrawn(plan)) if plan and is_drawn else _varied(case, prober)
        if fresh and fresh.arguments != case.arguments and prober.may_ask(fresh):
            yield replace(fresh, tier=case.tier)


def _varied(case: Case, prober: Prober) -> Case | None:
    """A small change that keeps whatever is unusual about the case."""
    draws, arguments = prober.draws(), dict(case.arguments)
    name = [k for k, value in arguments.items() if not isinstance(value, str)][-1]
    if isinstance(arguments[name], float):
        moved = arguments[name] * (1 + (draws.uniform(1)[0] - 0.5) / 500)
        arguments[name] = float(working_type(prober.precision)(moved))
    else:
        arguments[name] = _with_an_exchange(arguments[name], draws)
    if case.target not in STATISTICS and not is_in_domain(case.target, arguments.values()):
        return None
    return replace(case, id=f"{case.target}/varied/", arguments=arguments)


def _with_an_exchange(values: list[Any], draws: Draws) -> list[Any]:
    order = np.arange(len(values))
    chosen = draws.order(len(values))[:2]
    order[chosen] = order[chosen[::-1]]
    return [values[place] for place in order]
