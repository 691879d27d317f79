"""What is printed about a table of counts."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from nr_port import oracle
from nr_port._variants import measures
from nr_port._variants.conventions.correlations import STUDENT
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.printed import correlation, odds, standard_errors
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    ONE_SIDED,
    USUAL,
    Candidate,
    Choice,
    Wanted,
    attempt,
    by_convention,
    by_the_book,
    mistaken,
    with_sides,
)
from nr_port._variants.printed.fisher import fishers_test
from nr_port._variants.rarity import CONVENTION
from nr_port._variants.shapes import Table

_YATES = Choice(
    "with Yates's correction",
    programs=("PSPP's CROSSTABS", "R's chisq.test", "SciPy's chi2_contingency"),
)
# The p of a chi-square is its upper tail, which some call one-sided and some two-sided.
UPPER_TAIL = Choice("", 0, says=(("sides", None),))
_OF_G = Choice(
    "from the likelihood-ratio G",
    programs=("PSPP's CROSSTABS", "Stata's tabulate"),
    says=UPPER_TAIL.says,
)


def usual_figures(truth: Table) -> Iterator[Candidate]:
    true = true_outputs(truth)
    if not true["df"] > 0:
        return
    yield Candidate(q.DF, float(true["df"]))
    yield Candidate(q.N, float(truth.table.sum()))
    yield from _from_chi_square(truth, USUAL, float(true["chisq"]))
    if true["df"] == 1:
        stopped, in_full = measures.yates(truth)
        yield from _from_chi_square(truth, _YATES, stopped)
        yield from _from_chi_square(
            truth, Choice("with Yates's correction, even past 0", 2 * CONVENTION), in_full
        )
    g = measures.likelihood_ratio(truth)
    yield Candidate(q.G, g)
    yield Candidate(q.P, _chi_square_tail(truth, g), method=_OF_G)


def all_figures(truth: Table, wanted: Wanted) -> Iterator[Candidate]:
    table = truth.arguments["table"]
    yield from usual_figures(truth)
    yield from _cells(truth, wanted)
    yield from _measures_with_errors(truth, wanted)
    if truth.filled_shape == (2, 2):
        yield from odds.odds_ratios(truth.filled, wanted)
    yield from by_the_book(
        "cntab1",
        [table],
        {
            "chisq": q.CHI_SQUARE,
            "prob": q.P,
            "cramrv": q.CRAMERS_V,
            "ccc": q.CONTINGENCY,
        },
    )
    for basis, chi_square in mistaken(OF_ROUTINE["cntab1", "chisq"], truth):
        yield from _from_chi_square(truth, basis, chi_square)
    for method, v in mistaken(OF_ROUTINE["cntab1", "cramrv"], truth):
        yield Candidate(q.CRAMERS_V, v, method=method)
    for method, df in mistaken(OF_ROUTINE["cntab1", "df"], truth):
        yield Candidate(q.DF, df, method=method)
        yield Candidate(
            q.P,
            attempt(oracle.gammq, df / 2, float(true_outputs(truth)["chisq"]) / 2),
            method=method,
        )

    of_the_order = [
        *correlation.usual_figures(truth.in_order()),
        *by_the_book("kendl2", [table], {"tau": q.TAU_B, "z": q.Z, "prob": q.P}),
    ]
    for each in of_the_order:
        is_a_test = each.quantity in (q.P, q.Z)
        # Most programs take a table for this test as the rows that it counts.
        has_its_programs = is_a_test and not any(detail.cost for detail in each.details)
        programs = each.method.programs if has_its_programs else ()
        yield each.also(Choice("in Kendall's test" if is_a_test else "", programs=programs))


def costly_figures(truth: Table, wanted: Wanted) -> Iterator[Candidate]:
    if wanted.has(q.P, 0, 1):
        yield from fishers_test(truth.filled)
    if truth.filled_shape == (2, 2):
        yield from odds.conditional_odds_ratios(truth.filled, wanted)


def _cells(truth: Table, wanted: Wanted) -> Iterator[Candidate]:
    """Yield the counts with their totals, and the expected counts, each numbered row by row."""
    table = truth.table
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    with_totals = np.block([[table, rows[:, None]], [columns, table.sum()]])
    expected = np.outer(rows, columns) / table.sum()
    for quantity, cells in ((q.COUNT, with_totals), (q.EXPECTED_COUNT, expected)):
        if wanted.has(quantity, 0, math.inf):
            for place, value in enumerate(cells.flat, 1):
                yield Candidate(quantity, value, details=(Choice("", 0, says=(("cell", place),)),))


def _measures_with_errors(truth: Table, wanted: Wanted) -> Iterator[Candidate]:
    table, n = truth.filled, float(truth.table.sum())
    yield from standard_errors.figures_of_order(table, wanted)
    scores = (np.flatnonzero(truth.table.any(axis=axis)) for axis in (1, 0))
    r = standard_errors.pearsons_r(table, *scores)
    yield from standard_errors.linear_by_linear(r.value, n, wanted)
    rhos = standard_errors.spearmans_rho(table)
    for measure, words in ((r, "with the rows and columns scored 1, 2, 3…"), (rhos[0], "")):
        yield Candidate(measure.quantity, measure.value, details=(Choice(words, 2 * CONVENTION),))
        of_it = Choice(f"in the test of {measure.quantity.name}", 2 * CONVENTION)
        t = correlation.students_t(measure.value, n)
        p = attempt(partial(oracle.betai, digits=17), n / 2 - 1, 0.5, max(1 - measure.value**2, 0))
        yield Candidate(q.T, t, details=(of_it,))
        yield from with_sides(Candidate(q.P, p, method=by_convention(STUDENT), details=(of_it,)))
    of_prediction = standard_errors.measures_of_prediction(table)
    for each in of_prediction:
        form = Choice(each.form, 2 * CONVENTION, programs=each.programs)
        yield Candidate(each.quantity, each.value, details=(form,))
    yield from standard_errors.errors_and_intervals(table, [r, *rhos, *of_prediction], wanted)


def _from_chi_square(truth: Table, basis: Choice, chi_square: float) -> Iterator[Candidate]:
    table = truth.filled
    total, side = table.sum(), min(truth.filled_shape) - 1
    p = Candidate(q.P, _chi_square_tail(truth, chi_square), basis)
    yield Candidate(q.CHI_SQUARE, chi_square, basis)
    yield p.also(UPPER_TAIL)
    yield Candidate(q.CRAMERS_V, math.sqrt(chi_square / total / side), basis)
    yield Candidate(q.CONTINGENCY, math.sqrt(chi_square / (chi_square + total)), basis)
    phi = Candidate(q.PHI, math.sqrt(chi_square / total), basis)
    yield phi
    if table.shape == (2, 2):
        yield p.also(ONE_SIDED, p.value / 2)
        if np.linalg.det(table) < 0:
            yield phi.also(Choice("with its sign", 0), -phi.value)
            yield Candidate(q.CRAMERS_V, -phi.value, basis, details=(Choice("with its sign"),))


def _chi_square_tail(truth: Table, chi_square: float) -> float:
    return attempt(
        partial(oracle.gammq, digits=17), float(true_outputs(truth)["df"]) / 2, chi_square / 2
    )
