"""The data behind some printed figures, and the figures that each variant would give for them."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import Any

import numpy as np

from nr_port._book.routines import ROUTINES
from nr_port._support.checks import check_count
from nr_port._variants.printed import correlation, distances, tables
from nr_port._variants.printed.candidate import Candidate, Wanted, mistake
from nr_port._variants.rarity import CONVENTION, MISTAKE
from nr_port._variants.shapes import Paired, truth_for
from nr_port._variants.targets import STATISTICS
from nr_port.oracle.internal import exact_arguments
from nr_port.textbook._reproduce.printed import Printed

TESTS = ("pearson", "spearman", "kendall", "table", "ks", "ks2d")
_FIGURES = {"table": tables, "ks": distances, "ks2d": distances}
# Looking for a slip in the data stops at so many changed copies, each of at most so many values.
_MOST_CHANGES, _MOST_VALUES = 600, 400
_MOST_ROWS = 1_000_000


class Question:
    def __init__(self, test: str, data: Sequence[Any]) -> None:
        self.test, self._figures = test, _FIGURES.get(test, correlation)
        self._target, self._arguments = _checked(test, data)

    def figures(self, wanted: Wanted) -> Iterator[Candidate]:
        truth = truth_for(self._target, self._arguments)
        if not any(True for _ in self._figures.usual_figures(truth)):
            raise ValueError("nothing is defined for these data, since a variable does not vary")
        yield from self._figures.all_figures(truth, wanted)

    def figures_after_a_slip(self) -> Iterator[Candidate]:
        """The usual figures, with one row left out or two digits swapped."""
        if sum(np.size(each) for each in self._arguments.values()) > _MOST_VALUES:
            return
        for slip, arguments in islice(
            chain(self._rows_dropped(), self._digits_swapped()), _MOST_CHANGES
        ):
            with suppress(ValueError, ArithmeticError):
                for each in self._figures.usual_figures(truth_for(self._target, arguments)):
                    if not each.details and each.method.cost <= 1.1 * CONVENTION:
                        words = ", ".join(filter(None, [slip, each.basis.words]))
                        yield each._replace(basis=mistake(words, MISTAKE + each.basis.cost))

    def _rows_dropped(self) -> Iterator[tuple[str, dict[str, Any]]]:
        lists = [name for name, each in self._arguments.items() if isinstance(each, list)]
        is_paired = self._figures is correlation
        for names in [lists] if is_paired else [[name] for name in lists]:
            rows, where = len(self._arguments[names[0]]), "" if is_paired else f" of {names[0]}"
            for row in range(rows if rows > 2 else 0):
                changed = {
                    k: self._arguments[k][:row] + self._arguments[k][row + 1 :] for k in names
                }
                yield f"row {row + 1}{where} left out", self._arguments | changed

    def _digits_swapped(self) -> Iterator[tuple[str, dict[str, Any]]]:
        for name, given in self._arguments.items():
            if not isinstance(given, list):
                continue
            values = np.array(given, object)
            places = max(len(_written(value).partition(".")[2]) for value in values.flat)
            for place, value in np.ndenumerate(values):
                for misread in _with_digits_swapped(_written(value), places):
                    changed = values.copy()
                    changed[place] = float(misread)
                    words = f"{_written(value)} in row {place[0] + 1} of {name} read as {misread}"
                    yield words, self._arguments | {name: changed.tolist()}


def _written(value: Any) -> str:
    return np.format_float_positional(float(value), trim="-")


def _with_digits_swapped(text: str, places: int) -> Iterator[str]:
    """Neighbouring digits, across the point too. The column's decimals restore a dropped 0."""
    whole, _, decimals = text.partition(".")
    text = f"{whole}.{decimals:0<{places}}" if places else whole
    for i, j in pairwise(k for k, character in enumerate(text) if character.isdigit()):
        if text[i] != text[j]:
            yield text[:i] + text[j] + text[i + 1 : j] + text[i] + text[j + 1 :]


def _checked(test: str, data: Sequence[Any]) -> tuple[str, dict[str, Any]]:
    """The catalogue's target, and its arguments as lists. The book's routine checks them."""
    if len(data) != (1 if test == "table" else 2):
        needs = {
            "table": "one table",
            "ks": "two samples, or one and a cdf",
            "ks2d": "two arrays of points",
        }
        raise ValueError(f"{test} needs {needs.get(test, 'x and y')}")
    if test == "ks2d":
        a, b = (np.asarray(each, float) for each in data)
        if a.shape[1:] != (2,) or b.shape[1:] != (2,):
            raise ValueError(
                f"ks2d needs two arrays of the shape (n, 2), not {a.shape} and {b.shape}"
            )
        exact_arguments("ks2d2s", *a.T, *b.T)
        return "ks2d", {"a": a.tolist(), "b": b.tolist()}
    if test in STATISTICS:
        x, y = exact_arguments(STATISTICS[test][0], *data)
        return test, {"x": list(map(float, x)), "y": list(map(float, y))}
    routine = "cntab1" if test == "table" else "ksone" if callable(data[1]) else "kstwo"
    return routine, dict(
        zip(ROUTINES[routine].arguments, exact_arguments(routine, *data), strict=True)
    )


def figures_of_a_summary(test: str, r: Printed, n: int) -> Iterator[tuple[Candidate, float, float]]:
    """Yield each figure with its least and most, over the coefficients that round to r."""
    if test not in correlation.COEFFICIENT:
        raise ValueError(f"r and n are for pearson, spearman and kendall, not {test}")
    check_count("n", n, 3)
    value, unit = min(r.readings, key=lambda reading: abs(reading.value))
    if r.relation or abs(value) > 1 or n > _MOST_ROWS:
        raise ValueError(
            f"r must lie between -1 and 1, and n be at most {_MOST_ROWS:,}; not {r.text} and {n:,}"
        )
    unit = 0 if unit == 1 else unit  # an r of 0 or 1 is meant exactly
    untied = Paired(test, {"x": list(range(n)), "y": list(range(n))}, "double", {})
    at, *ends = (
        {
            each._replace(value=0): each.value
            for each in correlation.figures_of_a_coefficient(untied, min(max(near, -1), 1))
        }
        for near in (value, value - unit / 2, value + unit / 2)
    )
    for key, central in at.items():
        values = [central, *(end[key] for end in ends if math.isfinite(end.get(key, math.nan)))]
        yield key._replace(value=central), min(values), max(values)
