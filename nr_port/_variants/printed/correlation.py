"""What is printed about Pearson's r, Spearman's rho and Kendall's tau."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from statistics import NormalDist
from typing import Any

from nr_port._variants import measures
from nr_port._variants.conventions import pvalues
from nr_port._variants.conventions.catalogue import (
    EXACT,
    FISHERS,
    LARGE_N,
    NORMAL_RHO,
    OF_THE_SCORE,
    TIE_FREE,
    WITH_TIES,
    Convention,
    rules_for,
)
from nr_port._variants.conventions.intervals import fisher_end
from nr_port._variants.mistakes.coefficients import OF_COEFFICIENT
from nr_port._variants.mistakes.pvalues import (
    COMPLEMENTED,
    DOUBLED,
    OBSERVED_LEFT_OUT,
    OF_INTERVAL,
    OF_P,
)
from nr_port._variants.printed.candidate import (
    FAR_SIDE,
    ONE_SIDED,
    ROUGHLY,
    USUAL,
    Candidate,
    Choice,
    Wanted,
    attempt,
    by_mistake,
    by_the_book,
    in_order,
    mistake,
    mistaken,
)
from nr_port._variants.rarity import CONVENTION, SLIP
from nr_port._variants.shapes import Correlated, Paired

COEFFICIENT = {"pearson": "r", "spearman": "rho", "kendall": "tau-b"}
_BOOKS = {
    "pearson": ("pearsn", {"r": "r", "prob": "p", "z": "Fisher's z"}),
    "spearman": ("spear", {"rs": "rho", "probrs": "p", "probd": "p", "zd": "z"}),
    "kendall": ("kendl1", {"tau": "tau-b", "z": "z", "prob": "p"}),
}
_FROM_A_TABLE = Choice("exact p from the table for untied ranks", 2 * CONVENTION)
# Beyond so many tied rows an exact p may take a second, and is within this factor of the rough one.
_QUICKLY_COUNTED, _NEARLY = 16, 3
_MOST_TABULATED = 60
_LEVELS = {0.95: 0, 0.9: CONVENTION, 0.99: CONVENTION}
# The variance of atanh(coefficient), times n − 3.
_VARIANCES: dict[str, dict[str, Callable[[float, int], float]]] = {
    "pearson": {"an interval from Fisher's z": lambda r, n: 1},
    "spearman": {
        "Bonett and Wright's interval": lambda r, n: 1 + r * r / 2,
        "an interval from Fisher's z": lambda r, n: 1,
        "Fieller's interval": lambda r, n: 1.06,
    },
    "kendall": {"Fieller's interval": lambda r, n: 0.437 * (n - 3) / (n - 4)},
}


# The methods for p whose z is the coefficient times a root, with the square of that root.
DEVIATES: dict[str, dict[str, Callable[[Any], Any]]] = {
    "pearson": {LARGE_N: lambda n: n},
    "spearman": {NORMAL_RHO: lambda n: n - 1},
    "kendall": {TIE_FREE: pvalues.tie_free_weight},
}


def usual_figures(truth: Correlated) -> Iterator[Candidate]:
    """The quick ones that most sources print."""
    if truth.correlation is not None:
        yield from _from_the_coefficient(truth, USUAL, all_methods=False)
        yield from _from_the_pairs(truth)


def all_figures(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    family, name = truth.statistic, COEFFICIENT[truth.statistic]
    yield from _tests_and_intervals(truth)
    yield from _from_the_pairs(truth)
    yield from _exact(truth, wanted)
    routine, outputs = _BOOKS[family]
    yield from by_the_book(routine, (truth.x, truth.y), outputs)

    true = float(truth.coefficient)
    bases = [(USUAL, true), *mistaken(OF_COEFFICIENT[family], truth)]
    for place, (basis, value) in enumerate(bases):
        if not math.isfinite(value) or any(
            math.isclose(value, v, rel_tol=1e-12) for _, v in bases[:place]
        ):
            continue
        if basis != USUAL:
            yield from _carried_forward(truth, basis, value)
        # A sum is often carried on from the coefficient as it was printed.
        for places in (2, 3, 4):
            if (rounded := round(value, places)) != value and (
                basis == USUAL or wanted(name, rounded, 1)
            ):
                slip = mistake(f"from the coefficient as rounded to {rounded:g}", SLIP)
                carried = _carried_forward(truth, basis, rounded)
                yield from (each.also(slip) for each in carried if each.quantity != name)


def figures_of_a_coefficient(untied: Paired, value: float) -> Iterator[Candidate]:
    """Where nothing else is known but n, and so no ties are assumed."""
    yield from _tests_and_intervals(untied.as_if(value))
    if untied.statistic == "kendall":
        yield Candidate("score", value * math.comb(untied.n, 2))


def _tests_and_intervals(truth: Paired) -> Iterator[Candidate]:
    family = truth.statistic
    yield from _from_the_coefficient(truth, USUAL)
    yield from _from_a_table(truth, USUAL)
    has_score = family != "kendall" or truth.carried is None
    for method, value in mistaken(OF_P[family] if has_score else [], truth):
        yield from _with_sides(Candidate("p", value, USUAL, method))
    conventions = _approximations(family)
    usual = attempt(next(iter(conventions.values())) if has_score else conventions[TIE_FREE], truth)
    yield Candidate("p", 2 * usual, method=by_mistake(DOUBLED))
    yield Candidate("p", 1 - usual, method=by_mistake(COMPLEMENTED))
    yield from _intervals(truth, USUAL)


def _carried_forward(truth: Paired, basis: Choice, value: float) -> Iterator[Candidate]:
    if abs(value) > 1:
        yield Candidate(COEFFICIENT[truth.statistic], value, basis)
        return
    other = truth.as_if(value)
    yield from _from_the_coefficient(other, basis, all_methods=False)
    yield from _from_a_table(other, basis)
    yield from (each for each in _intervals(other, basis) if not each.method.cost)


def _approximations(family: str) -> dict[str, Convention]:
    conventions = rules_for(family)["pvalue"].conventions
    return {name: each for name, each in conventions.items() if name not in EXACT}


def _from_the_coefficient(
    truth: Correlated, basis: Choice, all_methods: bool = True
) -> Iterator[Candidate]:
    family, r, n = truth.statistic, float(truth.coefficient), truth.n
    name, conventions = COEFFICIENT[family], _approximations(family)
    methods = {method.words: method for method in in_order(conventions)}
    figures = [(name, r), (f"{name} squared", r * r), ("Fisher's z", attempt(math.atanh, r))]
    if family != "kendall":
        figures += [
            ("t", attempt(lambda: r * math.sqrt((n - 2) / ((1 - r) * (1 + r))))),
            ("df", int(n) - 2),
        ]
    if family == "spearman":
        figures.append(("R's S", (n**3 - n) * (1 - r) / 6))
    yield from (Candidate(quantity, value, basis) for quantity, value in figures)

    is_own = basis == USUAL and not (isinstance(truth, Paired) and truth.carried is not None)
    deviates = {method: weight(n) for method, weight in DEVIATES[family].items()}
    for method, weight in deviates.items():
        yield Candidate("z", r * math.sqrt(weight), basis, methods[method])
    if family != "kendall" and n > 3:
        yield Candidate("z", attempt(math.atanh, r) * math.sqrt(n - 3), basis, methods[FISHERS])
    for place, (method, convention) in enumerate(conventions.items()):
        # Kendall's other methods use the score, which a slip in tau does not touch.
        is_of_the_coefficient = family != "kendall" or method in deviates
        if (is_own or is_of_the_coefficient) and (all_methods or place < 2 or family == "kendall"):
            yield from _with_sides(
                Candidate("p", attempt(convention, truth), basis, methods[method])
            )


def _with_sides(two_sided: Candidate) -> Iterator[Candidate]:
    yield two_sided
    yield two_sided.also(ONE_SIDED, two_sided.value / 2)
    yield two_sided.also(FAR_SIDE, 1 - two_sided.value / 2)


def _from_the_pairs(truth: Correlated) -> Iterator[Candidate]:
    if isinstance(truth, Paired) and truth.statistic == "spearman":
        yield Candidate("d", float(truth.squared_rank_gaps))
        yield Candidate(
            "z",
            -float(truth.coefficient) * math.sqrt(truth.n - 1),
            details=(Choice("from d, whose sign is the opposite"),),
        )
    if truth.statistic == "kendall":
        yield from kendalls_figures(truth)


def kendalls_figures(truth: Correlated) -> Iterator[Candidate]:
    """For rows or for a table."""
    score, both = float(truth.pairs.score), float(measures.untied_in_both(truth))
    yield Candidate("score", score)
    yield Candidate("concordant pairs", (both + score) / 2)
    yield Candidate("discordant pairs", (both - score) / 2)
    for quantity, measure in (
        ("tau-a", measures.tau_a),
        ("tau-c", measures.tau_c),
        ("gamma", measures.gamma),
    ):
        yield Candidate(quantity, attempt(measure, truth), details=(Choice("", CONVENTION / 2),))
    for given, words in (("x", "of y given x"), ("y", "of x given y"), ("symmetric", "symmetric")):
        yield Candidate(
            "Somers' D", attempt(measures.somers_d, given, truth), details=(Choice(words),)
        )
    methods = {method.words: method for method in in_order(_approximations("kendall"))}
    for name, variance in (
        (WITH_TIES, truth.score_variance),
        (OF_THE_SCORE, pvalues.tie_free_variance(truth)),
    ):
        yield Candidate("standard error of the score", math.sqrt(variance), method=methods[name])
        yield Candidate("variance of the score", float(variance), method=methods[name])
    for name, deviate in rules_for("kendl1")["z"].conventions.items():
        if name:
            yield Candidate("z", attempt(deviate, truth), method=methods[name])


def _exact(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    """Counting is slow, so a side is counted only if a printed figure is anywhere near."""
    rough = attempt(next(iter(_approximations(truth.statistic).values())), truth)
    nearer, further = ("greater", "less") if truth.coefficient > 0 else ("less", "greater")
    exact, doubled = (Choice(name, CONVENTION / 2 * k) for k, name in enumerate(EXACT, 1))
    is_quick = truth.n <= _QUICKLY_COUNTED or not truth.tied
    has_few_values = truth.classes < truth.n / 2
    factor = ROUGHLY if is_quick or has_few_values else _NEARLY
    if wanted("p", rough, factor):
        yield Candidate("p", attempt(EXACT[exact.words], truth), method=exact)
    if is_near := wanted("p", rough, factor) or wanted("p", rough / 2, factor):
        tail = attempt(EXACT[exact.words], truth.under(side=nearer))
        yield Candidate("p", min(2 * tail, 1), method=doubled)
        yield Candidate("p", tail, method=exact, details=(ONE_SIDED,))
    if (is_near and is_quick) or wanted("p", 1 - rough / 2, 1.2):
        tail = attempt(EXACT[exact.words], truth.under(side=further))
        yield Candidate("p", tail, method=exact, details=(FAR_SIDE,))
        yield Candidate("p", 2 * (1 - tail), method=by_mistake(OBSERVED_LEFT_OUT))
        yield Candidate("p", 1 - tail, method=by_mistake(OBSERVED_LEFT_OUT), details=(ONE_SIDED,))


def _from_a_table(truth: Paired, basis: Choice) -> Iterator[Candidate]:
    """Printed tables are for untied ranks, but are used for any."""
    family, n = truth.statistic, truth.n
    if family == "pearson" or n > _MOST_TABULATED or (truth.carried is None and not truth.tied):
        return
    with suppress(ImportError):
        from nr_port.stats.internal import MOST_UNTIED_ROWS, last_step, untied_tail

        if n <= MOST_UNTIED_ROWS[family]:
            last = last_step(family, n)
            score = last - 2 * round((1 - abs(float(truth.coefficient))) * last / 2)
            tail, _ = untied_tail(family, n, score if family == "kendall" else 2 * score, "greater")
            yield Candidate("p", min(2 * tail, 1), basis, _FROM_A_TABLE)
            yield Candidate("p", tail, basis, _FROM_A_TABLE, (ONE_SIDED,))


def _intervals(truth: Paired, basis: Choice) -> Iterator[Candidate]:
    family, r, n = truth.statistic, float(truth.coefficient), truth.n
    if abs(r) == 1 or n <= (4 if family == "kendall" else 3):
        return
    for level, cost in _LEVELS.items():
        asked = truth.at_level(level)
        z, at = NormalDist().inv_cdf((1 + level) / 2), Choice(f"at {level:.0%}", cost)
        quantiles = [(USUAL, z), (Choice(f"with z = {z:.2f}", CONVENTION / 2), round(z, 2))]
        ways = []
        for method, variance in zip(
            in_order(_VARIANCES[family]), _VARIANCES[family].values(), strict=True
        ):
            for rounding, quantile in quantiles:
                reach = quantile * math.sqrt(variance(r, n))
                ways.append(
                    (
                        method,
                        rounding,
                        [attempt(partial(fisher_end, z=reach), d, asked) for d in (-1, 1)],
                    )
                )
        if family == "pearson":
            ends = [attempt(partial(fisher_end, is_unbiased=True), d, asked) for d in (-1, 1)]
            ways.append((Choice("an interval from Fisher's z, less its bias"), USUAL, ends))
            ways += [
                (by_mistake(each), USUAL, each.values(asked))
                for each in OF_INTERVAL
                if level == 0.95
            ]
        for method, rounding, ends in ways:
            for end, value in zip(("lower", "upper"), ends, strict=True):
                yield Candidate(f"{end} end of the interval", value, basis, method, (at, rounding))
