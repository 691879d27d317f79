"""The data behind some printed figures, and the figures that each variant would give for them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain, islice, pairwise
from statistics import NormalDist
from typing import Any

import numpy as np

from nr_port._book.routines import ROUTINES
from nr_port._variants.printed import correlation, distances, functions, tables
from nr_port._variants.printed.candidate import Candidate, Choice, Wanted, mistake
from nr_port._variants.printed.quantities import DF, N
from nr_port._variants.rarity import CONVENTION, MISTAKE
from nr_port._variants.shapes import Line, Plane, truth_for
from nr_port._variants.targets import STATISTICS
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import exact_arguments

TESTS = ("pearson", "spearman", "kendall", "table", "ks", "ks2d")
FUNCTIONS = tuple(functions.MIX_UPS)
_FIGURES = {"table": tables, "ks": distances, "ks2d": distances} | dict.fromkeys(
    FUNCTIONS, functions
)
# Looking for a slip in the data stops at so many changed copies, each of at most so many values.
_MOST_CHANGES, _MOST_VALUES = 600, 400


class Question:
    def __init__(self, test: str, data: Sequence[Any]) -> None:
        self._figures = _FIGURES.get(test, correlation)
        # There is one way to take the data, unless a normal's mean and spread are left open.
        ways = _against_normals(data) if test == "ks" else {}
        self._truths = {
            way: truth_for(*_checked(test, own)) for way, own in (ways or {None: data}).items()
        }
        first = next(iter(self._truths.values()))
        self._target, self._arguments = first.target, first.arguments
        if not any(True for _ in self._figures.usual_figures(first)):
            raise ValueError("nothing is defined for these data, since a variable does not vary")
        self.step = distances.step_of(first) if isinstance(first, Line | Plane) else 0

    def figures(self, wanted: Wanted) -> list[Candidate]:
        return self._in_each_way(self._figures.all_figures, wanted)

    def costly_figures(self, wanted: Wanted) -> list[Candidate]:
        """Return those that may take a second to find, such as an exact p."""
        return self._in_each_way(self._figures.costly_figures, wanted)

    def _in_each_way(
        self, figures: Callable[[Truth, Wanted], Iterator[Candidate]], wanted: Wanted
    ) -> list[Candidate]:
        with np.errstate(all="ignore"):  # a measure that is 0/0 is NaN, and is left out
            return [
                each.also(way) if way and each.quantity not in (N, DF) else each
                for way, truth in self._truths.items()
                for each in figures(truth, wanted)
            ]

    def figures_after_a_slip(self) -> Iterator[Candidate]:
        """The usual figures, with one row left out or two digits swapped."""
        if len(self._truths) > 1 or sum(map(np.size, self._arguments.values())) > _MOST_VALUES:
            return
        changes = chain(
            ((*each, MISTAKE) for each in self._rows_dropped()),
            ((*each, MISTAKE + 2 * CONVENTION) for each in self._digits_swapped()),
        )
        for slip, arguments, rarity in islice(changes, _MOST_CHANGES):
            with suppress(ValueError, ArithmeticError):
                for each in self._figures.usual_figures(truth_for(self._target, arguments)):
                    is_plain = not any(detail.cost for detail in each.details)
                    if is_plain and each.method.cost <= 1.1 * CONVENTION:
                        words = ", ".join(filter(None, [slip, each.basis.words]))
                        yield each._replace(basis=mistake(words, rarity + each.basis.cost))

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


def _against_normals(data: Sequence[Any]) -> dict[Choice | None, Sequence[Any]]:
    """Return the sample with each normal that "normal" may mean, or nothing for other data."""
    if len(data) != 2 or not isinstance(data[1], str):
        return {}
    if data[1] != "normal":
        raise ValueError(f'ks needs a second sample, a cdf or "normal", not {data[1]!r}')
    x = np.array(exact_arguments("ksone", data[0], NormalDist().cdf)[0], float)
    normals = {Choice("against the standard normal, N(0, 1)", 0): NormalDist()}
    for lost, divisor, cost in ((1, "n − 1", 0), (0, "n", CONVENTION)) if np.ptp(x) else ():
        words = f"against a normal fitted to the data, with {divisor} in its variance"
        normals[Choice(words, cost)] = NormalDist(x.mean(), x.std(ddof=lost))
    return {way: (x, partial(_share_below, normal)) for way, normal in normals.items()}


def _share_below(normal: NormalDist, x: Any) -> float:
    return normal.cdf(float(x))


def _checked(test: str, data: Sequence[Any]) -> tuple[str, dict[str, Any]]:
    """The catalogue's target, and its arguments as lists. The book's routine checks them."""
    if test in FUNCTIONS:
        names = list(ROUTINES[test].arguments)
        if len(data) != len(names):
            raise ValueError(f"{test} needs its arguments: {', '.join(names)}")
        return test, dict(zip(names, map(float, exact_arguments(test, *data)), strict=True))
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
    if callable(data[-1]):  # the search for slips asks it for the same values again and again
        data = [*data[:-1], lru_cache(None, typed=True)(data[-1])]
    routine = "cntab1" if test == "table" else "ksone" if callable(data[1]) else "kstwo"
    return routine, dict(
        zip(ROUTINES[routine].arguments, exact_arguments(routine, *data), strict=True)
    )
