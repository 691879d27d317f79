"""Python that sets up a failing input, and says what was expected of it."""

import math
from collections.abc import Sequence
from typing import Any

from nr_port.validation._cases import pressing
from nr_port.validation._cases.case import Case, name_of
from nr_port.validation._judging.trial import Breach, Trial

_MOST_PASTED = 60
_MOST_EARLIER_CALLS = 2
_FUNCTIONS = {"quadvl": "__import__('nr_port').quadvl", "uniform": "lambda x: min(max(x, 0), 1)"}


def is_pasted(case: Case) -> bool:
    is_typed = case.group == "types" or (case.needs_python and not case.options)
    # A case that diagnosis found is in no list of cases.
    is_unlisted = case.group == pressing.GROUP and not pressing.limit_of(case)
    return (case.size <= _MOST_PASTED or is_unlisted) and not is_typed


def reproducer(trial: Trial, earlier: Sequence[Trial] = ()) -> str:
    case, precision, lines = trial.case, trial.truth.precision, []
    if len(earlier) > _MOST_EARLIER_CALLS:
        lines += [*_lookup(case, precision)[:2], "earlier = [c.python_arguments() for c in found]"]
        lines.append("# Call it on each of those first, and then on this:")
    elif earlier:
        for count, each in enumerate(earlier):
            prefix = "earlier_" if count == len(earlier) - 1 else "first_"
            lines += _setting_up(each.case, precision, prefix)
        how = (
            "copy this into the same arrays" if "same_arrays" in case.options else "call it on this"
        )
        lines.append(f"# Call it on the earlier input, and then {how}:")
    lines += _setting_up(case, precision)
    return "\n".join([*dict.fromkeys(lines), f"# {_outcome(trial)}"])


def _outcome(trial: Trial) -> str:
    miss, options = trial.miss, trial.case.options
    assert miss is not None
    if miss.breach is Breach.CHANGED_INPUT:
        return "the call should leave these as they are"
    asked = [
        f"{name}={options[name]!r}"
        for name in ("alternative", "confidence_level")
        if name in options
    ]
    instead = "but there is no answer" if miss.got is None else f"not {miss.got!r}"
    instead = "and with no pause" if miss.breach is Breach.PAUSE else instead
    is_long = isinstance(miss.expected, list) and len(miss.expected) > _MOST_PASTED
    claim = "is wrong" if is_long else f"should be {miss.expected!r}, {instead}"
    return (f"with {' and '.join(asked)}, " if asked else "") + f"{miss.output} {claim}"


def _setting_up(case: Case, precision: str, prefix: str = "") -> list[str]:
    if is_pasted(case):
        return [f"{prefix}{name} = {_literal(value)}" for name, value in case.arguments.items()]
    names = ", ".join(prefix + name for name in case.arguments)
    names = names if len(case.arguments) > 1 else f"[{names}]"
    *lines, last = _lookup(case, precision)
    return [*lines, last, f"{names} = case.python_arguments({precision!r})"]


def _lookup(case: Case, precision: str) -> list[str]:
    seed, _, index = name_of(case).rpartition("-")
    more = f", random={int(index) + 1}, seed={seed}" if case.group == "random" else ""
    if limit := pressing.limit_of(case):
        more = f", {limit.name}={limit.value!r}"
    return [
        "from nr_port.validation import cases",
        f"found = cases({case.target!r}, precision={precision!r}{more})",
        f"case = next(case for case in found if case.id == {case.id!r})",
    ]


def _literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, str):
        return _FUNCTIONS[value]
    return repr(value) if math.isfinite(value) else f"float('{value}')"
