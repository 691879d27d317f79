"""Cuts a failing input down to a few small numbers that fail in the same way."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from nr_port._book.routines import ROUTINES
from nr_port.validation._case import Case, family_of
from nr_port.validation._report import Failure
from nr_port.validation._samples import is_ordinary

_MOST_PASTED = 60


def shrunk(failure: Failure, retry: Callable[[Case], Failure | None], tries: int) -> Failure:
    def kind(found: Failure) -> tuple[Any, ...]:
        return found.output, found.diagnosis, found.got is None or found.got != found.got

    smallest = failure
    while True:
        for arguments in _simpler(smallest.case):
            case = replace(smallest.case, arguments=arguments)
            if (tries := tries - 1) < 0:
                return smallest
            # Do not slide from the fault that was found into a degenerate sample.
            if _is_ordinary(case) and (found := retry(case)) and kind(found) == kind(failure):
                smallest = found
                break
        else:
            return smallest


def _samples(case: Case) -> tuple[tuple[str, ...], ...]:
    """The groups of arguments whose rows go together."""
    if case.target in ROUTINES:
        return ROUTINES[case.target].samples
    return (("a",), ("b",)) if case.target == "ks2d" else (("x", "y"),)


def _simpler(case: Case) -> Iterator[dict[str, Any]]:
    arguments = case.arguments
    for names in _samples(case) if not case.options else ():
        n = len(arguments[names[0]])
        for length in sorted({n >> k for k in range(1, 5)} - {0}, reverse=True):
            for start in range(0, n, length) if n - length >= 3 else ():
                cut = {k: arguments[k][:start] + arguments[k][start + length :] for k in names}
                yield arguments | cut
    names = tuple(name for sample in _samples(case) for name in sample if not case.options)
    for simplify in (_places, np.round, lambda values: np.round(values, 1)):
        for name in names:
            with np.errstate(all="ignore"):
                simple = (simplify(np.array(arguments[name])) + 0.0).astype(np.float32).tolist()
            if len(str(simple)) < len(str(arguments[name])):
                yield arguments | {name: simple}


def _places(values: Any) -> Any:
    return np.searchsorted(np.unique(values), values) + 1


def _is_ordinary(case: Case) -> bool:
    if family_of(case.target) is None:
        return True
    columns = list(case.arguments.values())
    if case.target == "ks2d":
        columns = [list(column) for points in columns for column in zip(*points, strict=True)]
    return all(is_ordinary(*columns[k : k + 2]) for k in range(0, len(columns), 2))


def reproducer(failure: Failure, precision: str) -> str:
    """Python that sets up the input, then what was expected of it."""
    case = failure.case
    instead = "but there is no answer" if failure.got is None else f"not {failure.got!r}"
    if not is_pasted(case) or case.options or case.needs_python:
        lines = [
            "from nr_port.validation import cases",
            f"found = cases({case.target!r}, precision={precision!r}{_random_keywords(case)})",
            f"case = next(case for case in found if case.id == {case.id!r})",
            f"{', '.join(case.arguments)} = case.python_arguments({precision!r})",
        ]
        lines[-1] = lines[-1] if len(case.arguments) > 1 else f"[{lines[-1].replace(' =', '] =')}"
    else:
        lines = [f"{name} = {_literal(value)}" for name, value in case.arguments.items()]
    return "\n".join([*lines, f"# {failure.output} should be {failure.expected!r}, {instead}"])


def _random_keywords(case: Case) -> str:
    seed, _, index = case.id.rpartition("/")[2].rpartition("-")
    return f", random={int(index) + 1}, seed={seed}" if case.group == "random" else ""


def _literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, str):
        return "__import__('nr_port').quadvl"
    return repr(value) if np.isfinite(value) else f"float('{value}')"


def is_pasted(case: Case) -> bool:
    return case.size <= _MOST_PASTED
