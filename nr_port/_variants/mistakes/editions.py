"""The faults by which an edition of the book, or a known copy of one, gives itself away."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._variants.conventions.convention import Convention
from nr_port._variants.conventions.plane import THIRD_EDITION
from nr_port._variants.counting import tie_sizes
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.coefficients import COUNTS_OVERFLOW
from nr_port._variants.mistakes.distances import THIRD_EDITIONS_SLIP
from nr_port._variants.mistakes.mistake import Cause, Mistake, gives, in_programs, under_a_cut_off
from nr_port._variants.shapes import Paired, Points
from nr_port._variants.truth import Truth

Sort: TypeAlias = Callable[[list[Any]], list[Any]]


def first_editions_rs(truth: Paired) -> float:
    cubic = truth.n**3 - truth.n
    x, y = (sum(size**3 - size for size in tie_sizes(ranks)) for ranks in truth.ranks)
    top = 1 - 6 * (truth.squared_rank_gaps + (x + y) / 2) / cubic
    return float(top / ((1 - x / cubic) * (1 - y / cubic)))


def _with_cubes_in(integer: Any, total: Any, truth: Truth) -> float:
    """crank's s, or the rs that follows from it, with the cubes and their sum in these types."""

    def tie_sum(column: Any) -> float:
        sizes = np.array(tie_sizes(column), integer)
        return float((sizes**3 - sizes).sum(dtype=total))

    if not isinstance(truth, Paired):
        return tie_sum(truth.arguments["w"])
    cubic, (x, y) = truth.n**3 - truth.n, map(tie_sum, truth.ranks)
    top = 1 - 6 * (truth.squared_rank_gaps + (x + y) / 12) / cubic
    return float(top / math.sqrt((1 - x / cubic) * (1 - y / cubic)))


def has_no_denominator(truth: Truth) -> bool:
    """Whether Sxx·Syy is 0 in the working precision."""
    if not isinstance(truth, Points) or truth.family in ("spearman", "kendall"):
        return False
    with np.errstate(all="ignore"):
        squares = (
            np.array(sums.roots(), working_type(truth.precision)) ** 2
            for sums in truth.sums
            if sums
        )
        return any(x * y == 0 for x, y in squares)


def _in_the_other_printings_order(rows: list[Any]) -> list[Any]:
    """Sort rows by their first value, with the pivot kept in the first place, not the second."""
    rows, parts = list(rows), [(0, len(rows) - 1)]

    def exchange(i: int, j: int) -> None:
        rows[i], rows[j] = rows[j], rows[i]

    for first, last in parts:  # grows as it goes
        if last - first < 7:
            rows[first : last + 1] = _stably(rows[first : last + 1])
            continue
        exchange((first + last) // 2, first + 1)
        for i, j in ((first + 1, last), (first, last), (first + 1, first)):
            if rows[i][0] > rows[j][0]:
                exchange(i, j)
        pivot, rising, falling = rows[first][0], first + 2, last - 1
        while rising <= falling:
            if rows[rising][0] < pivot:
                rising += 1
            elif rows[falling][0] > pivot:
                falling -= 1
            else:
                exchange(rising, falling)
                rising, falling = rising + 1, falling - 1
        exchange(first, falling)
        parts += [(first, falling - 1), (rising, last)]
    return rows


def _stably(rows: list[Any]) -> list[Any]:
    return sorted(rows, key=lambda row: row[0])


def with_another_sort(sort: Sort, truth: Truth) -> dict[str, Any]:
    """sort2's outputs, or spear's d, which is the first that the order of equal keys reaches."""
    if not isinstance(truth, Paired):
        a, b = zip(*sort(list(zip(*truth.arguments.values(), strict=True))), strict=True)
        return {"a": list(a), "b": list(b)}
    by_x = sort(list(zip(*((ranks / 2).tolist() for ranks in truth.ranks), strict=True)))
    gaps = np.array(
        [x - y for y, x in sort([(y, x) for x, y in by_x])], working_type(truth.precision)
    )
    return {"d": float(np.cumsum(gaps * gaps)[-1])}


FIRST_EDITION = Cause(
    "the first edition's rs, with a half for a twelfth and no root", remedies.SEE_THE_EDITIONS
)
NO_GUARD = Cause(
    "no 1e-20 in r's denominator, as in some second-edition copies", remedies.SEE_THE_EDITIONS
)
ONE_POINT = Cause(
    "a crash when a sample has one point, as in the first edition's C", remedies.SEE_THE_EDITIONS
)
CUBED_RUN = Mistake(
    f"{COUNTS_OVERFLOW.name}, in the cube of a run of ties, as in the Fortran 90 edition",
    COUNTS_OVERFLOW.remedy,
    in_programs(gives(*(partial(_with_cubes_in, each, float) for each in (np.int32, np.uint32)))),
)
SUMMED_CUBES = Mistake(
    f"{COUNTS_OVERFLOW.name}, in the sum of the cubes of the runs of ties, as in the Fortran 90 "
    "edition",
    COUNTS_OVERFLOW.remedy,
    in_programs(gives(*(partial(_with_cubes_in, each, each) for each in (np.int32, np.uint32)))),
)
OF_TIE_SUMS = [CUBED_RUN, SUMMED_CUBES]
MIXED_PRECISION = Cause(
    "a call that mixes precisions, as REAL*8 edits leave",
    "Give each constant and function the precision that the call expects, such as 0.5d0.",
)
OF_KOLMOGOROVS_TAIL = [
    Mistake(
        "p is 1 in the far tail, as in the first edition's Fortran",
        remedies.SEE_THE_EDITIONS,
        under_a_cut_off(abs, 1e-30, instead=1),
    ),
    Mistake(
        "p is 0 near zero, where it should be 1, as in the first edition's C",
        remedies.SEE_THE_EDITIONS,
        under_a_cut_off(lambda p: 1 - p, 0.001, instead=0),
    ),
]
_ONLY_THE_ORDER = (
    "The sort is right. Only the order of equal keys differs from the book's, which matters only "
    "with --faithful."
)
OTHER_PRINTING = Cause(
    "the other printing's sort2, as right but with equal keys in another order", _ONLY_THE_ORDER
)
STABLE_SORT = Cause(
    "a stable sort, where the book's sort2 leaves equal keys in another order", _ONLY_THE_ORDER
)
SORTS: dict[Cause, Sort] = {OTHER_PRINTING: _in_the_other_printings_order, STABLE_SORT: _stably}
# What points to an edition, in the order in which a report lists it.
_SIGNS: tuple[Cause | Convention, ...] = (
    FIRST_EDITION, *OF_KOLMOGOROVS_TAIL, ONE_POINT, NO_GUARD, OTHER_PRINTING, MIXED_PRECISION,
    *OF_TIE_SUMS, THIRD_EDITION, THIRD_EDITIONS_SLIP,
)  # fmt: skip


def signs_among(findings: Iterable[str]) -> tuple[str, ...]:
    """Those of these diagnoses and conventions that point to an edition."""
    found = set(findings)
    return tuple(sign.name for sign in _SIGNS if sign.name in found)
