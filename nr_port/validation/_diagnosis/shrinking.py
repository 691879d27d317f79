"""Cuts a failing input down to a few small numbers that fail in the same way."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._variants.targets import family_of
from nr_port.validation._cases.case import Case, sample_names
from nr_port.validation._cases.search import is_ordinary
from nr_port.validation._diagnosis.probe import OutOfTimeError, Prober
from nr_port.validation._judging.trial import Trial

_TRIES, _TRIES_IF_COSTLY = 150, 10


def shrunk(trial: Trial, prober: Prober, keeps_its_answer: bool) -> Trial:
    """`keeps_its_answer` is for a diagnosis that names the answer, such as an infinity."""

    def way(found: Trial) -> tuple[Any, ...]:
        got = found.miss and found.miss.got
        answer = repr(got) if keeps_its_answer else got != got
        return prober.kind(found), answer, prober.judge.is_right_otherwise(found)

    wanted, smallest = way(trial), trial
    tries = _TRIES_IF_COSTLY if trial.answer.lost else _TRIES
    with suppress(OutOfTimeError):
        while True:
            for arguments in _simpler(
                smallest.case, max(3, prober.settings.min_n), trial.truth.precision
            ):
                case = replace(smallest.case, id=f"{trial.case.target}/shrunk/", group="shrunk")
                case = replace(case, arguments=arguments)
                if (tries := tries - 1) < 0:
                    return smallest
                # Do not slide from the fault that was found into a degenerate sample.
                if _is_ordinary(case) and way(found := prober.trial(case)) == wanted:
                    smallest = found
                    break
            else:
                break
    return smallest


def _simpler(case: Case, fewest_rows: int, precision: str) -> Iterator[dict[str, Any]]:
    arguments = case.arguments
    samples = sample_names(case.target) if case.group != "types" else ()
    for names in samples:
        n = len(arguments[names[0]])
        for length in sorted({n >> k for k in range(1, 5)} - {0}, reverse=True):
            for start in range(0, n, length) if n - length >= fewest_rows else ():
                cut = {k: arguments[k][:start] + arguments[k][start + length :] for k in names}
                yield arguments | cut
    if "table" in arguments:
        yield from (
            {"table": table.tolist()} for table in _simpler_tables(np.array(arguments["table"]))
        )
    for name, value in arguments.items() if not samples else ():
        for digits in (1, 2, 4) if isinstance(value, float) else ():
            simple = float(f"{value:.{digits}g}")
            if (
                len(repr(simple)) < len(repr(value))
                and float(working_type(precision)(simple)) == simple
            ):
                yield arguments | {name: simple}
    for simplify in (_places, np.round, lambda values: np.round(values, 1)):
        for name in (name for names in samples for name in names):
            with np.errstate(all="ignore"):
                values = (simplify(np.array(arguments[name])) + 0.0).astype(np.float32).tolist()
            if len(str(values)) < len(str(arguments[name])):
                yield arguments | {name: values}


def _simpler_tables(table: Any) -> Iterator[Any]:
    smaller = [np.floor(table / divisor) for divisor in (100, 10, 2)]
    for axis, size in enumerate(table.shape):
        parts = [range(size // 2), range(size // 2, size), *range(min(size, 6))]
        smaller += [np.delete(table, part, axis) for part in parts]
    return (each for each in smaller if min(each.any(axis=0).sum(), each.any(axis=1).sum()) > 1)


def _places(values: Any) -> Any:
    return np.searchsorted(np.unique(values), values) + 1


def _is_ordinary(case: Case) -> bool:
    if family_of(case.target) is None:
        return True
    columns = list(case.arguments.values())
    if case.target == "ks2d":
        columns = [list(column) for points in columns for column in zip(*points, strict=True)]
    with np.errstate(invalid="ignore", over="ignore"):
        return all(is_ordinary(*columns[k : k + 2]) for k in range(0, len(columns), 2))
