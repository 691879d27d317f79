"""The standard errors that SAS, SPSS and Stata print beside a table's measures, and what follows.

ASE1, the standard error of any measure θ, is √(Σ nᵢⱼ·(∂θ/∂nᵢⱼ)²). Each measure here is a formula
in a few sums over the table. A sum carries its derivatives by all the cells in a tiny imaginary
part, so the measure's own formula gives the measure's derivatives too.
"""

import math
from collections.abc import Iterator
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    Candidate,
    Choice,
    Wanted,
    at_each_level,
    with_sides,
)
from nr_port._variants.rarity import CONVENTION

_TINY = 1e-30
_MOST_CELLS = 1_000_000
_FROM_ASE0 = Choice(
    "asymptotic p from ASE0, the standard error under independence",
    programs=("PSPP's CROSSTABS", "SciPy's somersd"),
    words_before_p="from ASE0, the standard error under independence",
)
_WALDS = Choice("the measure ± z·ASE1", 2 * CONVENTION)


class Measure(NamedTuple):
    quantity: q.Quantity
    # Its value in the real part, and in the imaginary part its derivative by each cell.
    with_slopes: Array
    # Which of the quantity's forms it is.
    form: str = ""
    programs: tuple[str, ...] = ("PSPP's CROSSTABS",)

    @property
    def value(self) -> float:
        return float(self.with_slopes.real.flat[0])

    @property
    def name(self) -> str:
        return ", ".join(filter(None, [self.quantity.name, self.form]))


def cross_table(x: Any, y: Any) -> tuple[Array, Array, Array] | None:
    """Return the counts of two columns, and the values of its rows and columns, if it is small."""
    (down, i), (across, j) = (np.unique(each, return_inverse=True) for each in (x, y))
    if len(down) * len(across) > _MOST_CELLS:
        return None
    table = np.zeros((len(down), len(across)))
    np.add.at(table, (i, j), 1)
    return table, down, across


def _sloped(value: Any, slopes: Any) -> Any:
    return value + 1j * _TINY * slopes


def _sum_of(table: Array, scores: Any) -> Any:
    return _sloped(np.sum(table * scores), scores * np.ones_like(table))


def _agreeing_and_differing(table: Array) -> tuple[Array, Array]:
    """For each cell, count the observations that are concordant with it, and discordant."""

    def before(counts: Array) -> Array:
        return np.pad(counts, (1, 0)).cumsum(axis=0).cumsum(axis=1)[:-1, :-1]

    def in_corner(down: int, across: int) -> Array:
        return before(table[::down, ::across])[::down, ::across]

    return in_corner(1, 1) + in_corner(-1, -1), in_corner(1, -1) + in_corner(-1, 1)


def measures_of_order(table: Array) -> list[Measure]:
    n, side = _sum_of(table, 1), min(table.shape)
    # Each of these counts ordered pairs, so a cell enters it twice.
    agree, differ, untied_x, untied_y = (
        _sloped(np.sum(table * others), 2 * others * np.ones_like(table))
        for others in (
            *_agreeing_and_differing(table),
            *(table.sum() - table.sum(axis=axis, keepdims=True) for axis in (1, 0)),
        )
    )
    lead, also_stata = agree - differ, ("PSPP's CROSSTABS", "Stata's tabulate")
    return [
        Measure(q.TAU_B, lead / np.sqrt(untied_x * untied_y), programs=also_stata),
        Measure(q.GAMMA, lead / (agree + differ), programs=also_stata),
        Measure(q.TAU_C, lead * side / (n * n * (side - 1))),
        Measure(q.SOMERS_D, lead / untied_x, "of y given x"),
        Measure(q.SOMERS_D, lead / untied_y, "of x given y"),
        Measure(q.SOMERS_D, 2 * lead / (untied_x + untied_y), "symmetric", ()),
    ]


def pearsons_r(table: Array, down: Array, across: Array) -> Measure:
    """`down` and `across` are the scores of the rows and of the columns."""
    u, v = (
        (scores - np.average(scores, weights=table.sum(axis=axis))) / np.ptp(scores)
        for scores, axis in ((down, 1), (across, 0))
    )
    # A mean that moves changes a sum of squares about it only in the second order.
    xy, xx, yy = (_sum_of(table, each) for each in (np.outer(u, v), u[:, None] ** 2, v**2))
    return Measure(q.R, xy / np.sqrt(xx * yy))


def spearmans_rho(table: Array) -> list[Measure]:
    """Return rho with its midranks held fixed, and with midranks that move with the counts."""

    def lead(totals: Array) -> Array:
        """Half of the excess of what lies before each place over what lies after it."""
        return np.asarray(totals.cumsum() - totals / 2 - totals.sum() / 2)

    rows, columns, n = table.sum(axis=1), table.sum(axis=0), table.sum()
    u, v = lead(rows), lead(columns)
    xy = _sloped(u @ table @ v, np.outer(u, v) - lead(table @ v)[:, None] - lead(u @ table))
    xx = _sloped(rows @ u**2, (n * n - rows[:, None] ** 2) / 4)
    yy = _sloped(columns @ v**2, (n * n - columns**2) / 4)
    return [
        pearsons_r(table, u, v)._replace(quantity=q.RHO, form="with its midranks held fixed"),
        Measure(q.RHO, xy / np.sqrt(xx * yy), programs=()),
    ]


def measures_of_prediction(table: Array) -> list[Measure]:
    """Return Goodman and Kruskal's lambda and the uncertainty coefficient, in each form."""
    n, total = _sum_of(table, 1), table.sum()

    def at_the_largest(counts: Array, axis: int) -> Any:
        places = np.indices(counts.shape)[axis]
        return _sum_of(table, places == counts.argmax(axis=axis, keepdims=True))

    def entropy(counts: Array) -> Any:
        return _sum_of(table, -np.log(np.where(counts > 0, counts, total) / total)) / n

    rows, columns = (table.sum(axis=axis, keepdims=True) for axis in (1, 0))
    blind_y, blind_x = at_the_largest(columns, 1), at_the_largest(rows, 0)
    gain_y, gain_x = at_the_largest(table, 1) - blind_y, at_the_largest(table, 0) - blind_x
    shared = entropy(rows) + entropy(columns) - entropy(table)
    return [
        Measure(quantity, gain / whole, form)
        for quantity, of_y, of_x in (
            (q.LAMBDA, (gain_y, n - blind_y), (gain_x, n - blind_x)),
            (q.UNCERTAINTY, (shared, entropy(columns)), (shared, entropy(rows))),
        )
        for form, (gain, whole) in (
            ("of y given x", of_y),
            ("of x given y", of_x),
            ("symmetric", (of_y[0] + of_x[0], of_y[1] + of_x[1])),
        )
    ]


def _ase1(table: Array, measure: Measure) -> float:
    return math.sqrt(np.sum(table * (measure.with_slopes.imag / _TINY) ** 2))


def _of(measure: Measure, cost: float, words: str = "of") -> Choice:
    return Choice(f"{words} {measure.name}", cost, says=(("measure", measure.quantity.name),))


def errors_and_intervals(
    table: Array, measures: list[Measure], wanted: Wanted
) -> Iterator[Candidate]:
    for measure in measures:
        error = _ase1(table, measure)
        of_it = _of(measure, 1.5 * CONVENTION, "ASE1 of")._replace(programs=measure.programs)
        yield Candidate(q.STANDARD_ERROR, error, details=(of_it,))
        for level, at in at_each_level(wanted):
            reach = NormalDist().inv_cdf((1 + level) / 2) * error
            details = (_of(measure, CONVENTION / 2), at)
            yield Candidate(q.LOWER_END, measure.value - reach, method=_WALDS, details=details)
            yield Candidate(q.UPPER_END, measure.value + reach, method=_WALDS, details=details)


def figures_of_order(table: Array, wanted: Wanted) -> Iterator[Candidate]:
    """Yield the standard errors, intervals and tests of gamma, the taus and Somers' D."""
    measures = measures_of_order(table)
    yield from errors_and_intervals(table, measures, wanted)
    agree, differ = _agreeing_and_differing(table)
    lead = np.sum(table * (agree - differ))
    spread = 2 * math.sqrt(np.sum(table * (agree - differ - lead / table.sum()) ** 2))
    z = lead / spread if spread else math.inf * float(np.sign(lead))
    yield from _normal_test(z, _FROM_ASE0)
    # SPSS and PSPP call this z "Approx. T".
    yield Candidate(q.T, z, method=_FROM_ASE0, details=(Choice("", CONVENTION / 2),))
    for measure in measures[:2]:
        if z:
            of_it = _of(measure, 2 * CONVENTION, "ASE0 of")
            yield Candidate(q.STANDARD_ERROR, measure.value / z, details=(of_it,))
        if error := _ase1(table, measure):
            how = f"from {measure.name} over its ASE1"
            method = Choice(f"asymptotic p {how}", 2 * CONVENTION, words_before_p=how)
            yield from _normal_test(measure.value / error, method)


def _normal_test(z: float, method: Choice) -> Iterator[Candidate]:
    yield Candidate(q.Z, z, method=method)
    yield from with_sides(Candidate(q.P, math.erfc(abs(z) / math.sqrt(2)), method=method))


def linear_by_linear(r: float, n: float, wanted: Wanted) -> Iterator[Candidate]:
    """Yield Mantel and Haenszel's chi-square, with its p."""
    chi_square = (n - 1) * r * r
    test = Choice("in the linear-by-linear test", 2 * CONVENTION, programs=("PSPP's CROSSTABS",))
    yield Candidate(q.LINEAR_BY_LINEAR, chi_square, details=(test._replace(words=""),))
    yield Candidate(q.P, math.erfc(math.sqrt(chi_square / 2)), method=test)
    # Beside any other statistic, a df of 1 would be wrong.
    if wanted.has(q.LINEAR_BY_LINEAR, chi_square, chi_square):
        yield Candidate(q.DF, 1, method=test)
