"""What is printed about a table of counts."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from nr_port import oracle
from nr_port._variants import measures
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.printed import correlation
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    ONE_SIDED,
    ROUGHLY,
    USUAL,
    Candidate,
    Choice,
    Wanted,
    attempt,
    by_the_book,
    mistaken,
)
from nr_port._variants.printed.fisher import fishers_test
from nr_port._variants.rarity import CONVENTION
from nr_port._variants.shapes import Table

_YATES = Choice("with Yates's correction", programs=("R's chisq.test", "SciPy's chi2_contingency"))
_OF_G = Choice("from the likelihood-ratio G")


def usual_figures(truth: Table) -> Iterator[Candidate]:
    true = true_outputs(truth)
    if not true["df"] > 0:
        return
    yield Candidate(q.DF, float(true["df"]))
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
    if truth.table.shape == (2, 2) or wanted(q.P, float(true_outputs(truth)["prob"]), ROUGHLY):
        yield from fishers_test(truth.table)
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
    entropies = oracle.cntab2(table, digits=20)
    for output, words in (("uygx", "of y given x"), ("uxgy", "of x given y"), ("uxy", "symmetric")):
        yield Candidate(
            q.UNCERTAINTY,
            float(getattr(entropies, output)),
            details=(Choice(words, 2 * CONVENTION),),
        )

    of_the_order = [
        *correlation.usual_figures(truth.in_order()),
        *by_the_book("kendl2", [table], {"tau": q.TAU_B, "z": q.Z, "prob": q.P}),
    ]
    for each in of_the_order:
        is_a_test = each.quantity in (q.P, q.Z)
        # The programs that follow a method do so for rows, and may not for a table.
        unclaimed = each._replace(method=each.method._replace(programs=()))
        yield unclaimed.also(Choice("in Kendall's test" if is_a_test else "", CONVENTION))


def _from_chi_square(truth: Table, basis: Choice, chi_square: float) -> Iterator[Candidate]:
    table = truth.table
    total, side = table.sum(), min(truth.filled_shape) - 1
    p = Candidate(q.P, _chi_square_tail(truth, chi_square), basis)
    yield Candidate(q.CHI_SQUARE, chi_square, basis)
    yield p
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
