"""The faults by which an edition of the book, or a known copy of one, gives itself away."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._variants.conventions.catalogue import THIRD_EDITION
from nr_port._variants.counting import tie_sizes
from nr_port._variants.mistakes.coefficients import COUNTS
from nr_port._variants.mistakes.distances import THIRD_EDITIONS_SLIP
from nr_port._variants.mistakes.mistake import Evidence, Mistake
from nr_port._variants.shapes import Paired, Points
from nr_port._variants.truth import Truth

FIRST_EDITION = "the first edition's rs, with a half for a twelfth and no root"
NO_GUARD = "no 1e-20 in r's denominator, as in some second-edition copies"
MIXED_PRECISION = "a call that mixes precisions, as REAL*8 edits leave"
ONE_FAR_OUT = "p is 1 in the far tail, as in the first edition's Fortran"
ZERO_NEAR_ZERO = "p is 0 near zero, where it should be 1, as in the first edition's C"
ONE_POINT = "a crash when a sample has one point, as in the first edition's C"
CUBED_RUN = f"{COUNTS}, in the cube of a run of ties, as in the Fortran 90 edition"
OTHER_PRINTING = "the other printing's sort2, as right but with equal keys in another order"
STABLE_SORT = "a stable sort, where the book's sort2 leaves equal keys in another order"
_SIGNS = (
    FIRST_EDITION, ONE_FAR_OUT, ZERO_NEAR_ZERO, ONE_POINT, NO_GUARD, OTHER_PRINTING,
    MIXED_PRECISION, CUBED_RUN, THIRD_EDITION, THIRD_EDITIONS_SLIP,
)  # fmt: skip


def signs_among(findings: Iterable[str]) -> tuple[str, ...]:
    """Of diagnoses and conventions, those that point to an edition."""
    found = set(findings)
    return tuple(sign for sign in _SIGNS if sign in found)


def first_editions_rs(truth: Paired) -> float:
    cubic = truth.n**3 - truth.n
    x, y = (sum(size**3 - size for size in tie_sizes(ranks)) for ranks in truth.ranks)
    top = 1 - 6 * (truth.squared_rank_gaps + (x + y) / 2) / cubic
    return float(top / ((1 - x / cubic) * (1 - y / cubic)))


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


def _gives_instead(wrong: float, is_struck: Callable[[float], bool]) -> Mistake:
    def fits(evidence: Evidence[Truth]) -> bool:
        answers = evidence.right_answers().values()
        return evidence.is_right or (
            evidence.got == wrong and any(is_struck(e.plain()) for e in answers)
        )

    return Mistake(fits)


OF_KOLMOGOROVS_TAIL = {
    ONE_FAR_OUT: _gives_instead(1, lambda p: p < 1e-30),
    ZERO_NEAR_ZERO: _gives_instead(0, lambda p: p > 0.999),
}


def _in_the_other_printings_order(rows: list[Any]) -> list[Any]:
    """By each row's first value. It keeps the pivot in the first place, not the second."""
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


SORTS = {OTHER_PRINTING: _in_the_other_printings_order, STABLE_SORT: _stably}


def with_another_sort(name: str, truth: Truth) -> dict[str, Any]:
    """sort2's outputs, or spear's d, which is the first that the order of equal keys reaches."""
    sort = SORTS[name]
    if not isinstance(truth, Paired):
        a, b = zip(*sort(list(zip(*truth.arguments.values(), strict=True))), strict=True)
        return {"a": list(a), "b": list(b)}
    by_x = sort(list(zip(*((ranks / 2).tolist() for ranks in truth.ranks), strict=True)))
    gaps = np.array(
        [x - y for y, x in sort([(y, x) for x, y in by_x])], working_type(truth.precision)
    )
    return {"d": float(np.cumsum(gaps * gaps)[-1])}
