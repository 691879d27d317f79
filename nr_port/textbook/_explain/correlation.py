"""The correlation routines, worked through with the oracle's exact values."""

import math
from collections import Counter
from fractions import Fraction
from typing import Any

from mpmath import mp

from nr_port import oracle
from nr_port._support.text import counted
from nr_port.oracle.internal import (
    MOST_COUNTED_ROWS,
    PairCounts,
    doubled_ranks,
    exact_p,
    pair_counts,
    score_variance,
    table_pair_counts,
    tie_sizes,
    to_mpf,
)
from nr_port.textbook._explain.blackboard import (
    INDEPENDENT,
    INDEPENDENT_AND_NORMAL,
    Blackboard,
    figure,
    verdict,
)
from nr_port.textbook._optional import why_no_stats

_FEW = 30


def _conclude(board: Blackboard, name: str, value: Any, p: Any) -> None:
    x, y = board.names
    if mp.isnan(value):
        board.conclude(f"{x} or {y} does not vary, so {name} is undefined.")
        board.caution("The book's routine may return a number here all the same. It means nothing.")
        return
    trend = f"tends to {'rise' if value > 0 else 'fall'}" if value else "shows no trend"
    hypothesis = INDEPENDENT_AND_NORMAL if name == "r" else INDEPENDENT
    meaning = verdict(p, hypothesis, "a coefficient this far from 0")
    board.conclude(
        f"In this sample {y} {trend} as {x} rises ({name} = {figure(value, 3)}). {meaning}"
    )


def _student_t(r: Any, n: int) -> Any:
    return r * mp.inf if abs(r) == 1 else r * mp.sqrt((n - 2) / (1 - r * r))


def _exact_test(statistic: str, x: list[Any], y: list[Any]) -> Any:
    """The coefficient and its exact p, or None if they are out of this install's reach."""
    if why_no_stats():
        if len(x) > MOST_COUNTED_ROWS:
            return None
        value = oracle.spear(x, y).rs if statistic == "spearman" else oracle.kendl1(x, y).tau
        return float(value), float(exact_p(statistic, x, y))
    from nr_port import stats
    from nr_port.stats.internal import MOST_EXACT_ROWS

    return getattr(stats, statistic)(x, y, method="exact") if len(x) <= MOST_EXACT_ROWS else None


def _exact_p(board: Blackboard, statistic: str, name: str, x: list[Any], y: list[Any]) -> None:
    """Where the exact p is in reach, the conclusion rests on that."""
    if test := _exact_test(statistic, x, y):
        value, p = test
        board.say(f"With only {len(x)} points, all {len(x)}! pairings of x with y can be counted.")
        board.equate("exact p", f"the share with |{name}| at least as large", p)
        _conclude(board, name, value, p)
        board.caution("The book's p is an approximation. At this size, report the exact one.")
    elif len(x) < _FEW or _is_lumpy(x, y):
        board.caution("With so few points or values, check that p by a permutation test.")
        if missing := why_no_stats():
            board.caution(missing)


def _is_lumpy(x: list[Any], y: list[Any]) -> bool:
    """Whether a column has few values, or is mostly one."""
    return any(len(c) <= 3 or 2 * max(c.values()) > len(x) for c in map(Counter, (x, y)))


def pearsn(board: Blackboard, x: list[Any], y: list[Any]) -> None:
    # As on a blackboard, 0.1 is a tenth and not the double nearest to it.
    u, v = ([Fraction(str(value)) for value in values] for values in (x, y))
    n, (r, prob, z) = len(x), oracle.pearsn(u, v)
    mean_x, mean_y = Fraction(sum(u), n), Fraction(sum(v), n)
    dx, dy = [value - mean_x for value in u], [value - mean_y for value in v]
    board.say("Take the means, and each value's deviation from its mean.")
    for name, mean, deviations in (("mean x", mean_x, dx), ("mean y", mean_y, dy)):
        # Far from 0, a mean needs more digits for the deviations to follow from it.
        spreads = int(abs(mean) / (max(map(abs, deviations)) or abs(mean) or 1))
        board.equate(name, "", mean, digits=min(max(6, len(str(spreads)) + 3), 20))
    board.tabulate(
        ["row", *board.names, "dx", "dy", "dx²", "dy²", "dx·dy"],
        n,
        lambda i: [
            i + 1,
            str(x[i]),
            str(y[i]),
            dx[i],
            dy[i],
            dx[i] ** 2,
            dy[i] ** 2,
            dx[i] * dy[i],
        ],
    )
    for name, formula, a, b in (
        ("Sxx", "Σdx²", dx, dx),
        ("Syy", "Σdy²", dy, dy),
        ("Sxy", "Σdx·dy", dx, dy),
    ):
        board.equate(name, formula, sum(p * q for p, q in zip(a, b, strict=True)))
    board.equate("r", "Sxy/√(Sxx·Syy)", r, "14.5.1")
    _conclude(board, "r", r, prob)
    if mp.isnan(r):
        return
    board.say(f"Refer r to Student's t with n − 2 = {n - 2} degrees of freedom, on both sides.")
    board.equate("t", "r·√((n − 2)/(1 − r²))", _student_t(r, n), "14.5.5")
    board.equate("prob", "betai(ν/2, 1/2, ν/(ν + t²))", prob)
    board.say("Fisher's z is nearly normal, which suits it for intervals and comparisons.")
    board.equate("z", "½·ln((1 + r)/(1 − r))", z, "14.5.6")
    if n > 3:
        board.equate("sd of z", "1/√(n − 3)", 1 / math.sqrt(n - 3), "14.5.8")
    if n < _FEW:
        board.caution(
            f"With {n} points, that p can be trusted only if the data are roughly normal."
        )
    elif _is_lumpy(x, y):
        board.caution("These data are far from normal, so check that p by a permutation test.")
    if abs((rs := oracle.spear(x, y).rs) - r) > 0.15:
        board.caution(
            f"On ranks the coefficient is {figure(rs, 3)}: look for an outlier or a curve."
        )


def _ties(board: Blackboard, name: str, symbol: str, values: list[Any]) -> None:
    groups = sorted((value, size) for value, size in Counter(values).items() if size > 1)
    board.say(f"{name} has {counted(len(groups), 'group')} of tied values.")
    if groups:
        rank_of = dict(zip(values, doubled_ranks(values), strict=True))

        def row(i: int) -> list[Any]:
            value, f = groups[i]
            return [str(value), f, rank_of[value] / 2, f**3 - f]

        board.tabulate([name, "size f", "midrank", "f³ − f"], len(groups), row)
    board.equate(symbol, "Σ(f³ − f)", sum(f**3 - f for _, f in groups))


def crank(board: Blackboard, w: list[Any]) -> None:
    ranks = doubled_ranks(w)
    board.say("Number the sorted values. A run of equal values gets the middle of its places.")
    board.tabulate(
        ["place", board.names[0], "rank"], len(w), lambda i: [i + 1, str(w[i]), ranks[i] / 2]
    )
    _ties(board, board.names[0], "s", w)
    total = len(w) * (len(w) + 1) // 2
    board.conclude(
        f"The ranks add up to n(n + 1)/2 = {total}, ties or not. spear corrects for ties with s."
    )


def sort2(board: Blackboard, a: list[Any], b: list[Any]) -> None:
    order = sorted(range(len(a)), key=a.__getitem__)
    board.tabulate(
        ["from row", *board.names],
        len(a),
        lambda i: [order[i] + 1, str(a[order[i]]), str(b[order[i]])],
    )
    board.conclude(
        f"The rows are now in the order of {board.names[0]}. Tied rows keep their order here; the "
        "book's quicksort, which the trace follows, may leave them in another."
    )


def spear(board: Blackboard, x: list[Any], y: list[Any]) -> None:
    n, (d, zd, probd, rs, probrs) = len(x), oracle.spear(x, y)
    u, v = ([rank / 2 for rank in doubled_ranks(values)] for values in (x, y))
    board.say("Replace each value by its rank, u for x and v for y. Tied values share a midrank.")
    board.tabulate(
        ["row", *board.names, "u", "v", "u − v", "(u − v)²"],
        n,
        lambda i: [i + 1, str(x[i]), str(y[i]), u[i], v[i], u[i] - v[i], (u[i] - v[i]) ** 2],
    )
    board.equate("D", "Σ(u − v)²", d)
    _ties(board, board.names[0], "sx", x)
    _ties(board, board.names[1], "sy", y)
    cubic = n**3 - n
    sx, sy = (sum(f**3 - f for f in tie_sizes(values)) for values in (x, y))
    ssuu, ssvv = Fraction(cubic - sx, 12), Fraction(cubic - sy, 12)
    board.say(
        "rs is Pearson's r on the ranks, whose sums about the mean follow from D and the ties."
    )
    board.equate("SSuu", "(n³ − n − sx)/12", ssuu)
    board.equate("SSvv", "(n³ − n − sy)/12", ssvv)
    board.equate("SSuv", "(SSuu + SSvv − D)/2", (to_mpf(ssuu + ssvv) - d) / 2)
    board.equate("rs", "SSuv/√(SSuu·SSvv)", rs, "14.6.5")
    _conclude(board, "rs", rs, probrs)
    if mp.isnan(rs):
        return
    board.say(f"Refer rs to Student's t with n − 2 = {n - 2} degrees of freedom, on both sides.")
    board.equate("t", "rs·√((n − 2)/(1 − rs²))", _student_t(rs, n), "14.6.2")
    board.equate("probrs", "", probrs)
    board.say(
        "Or refer D to the normal distribution, with its mean and variance under independence."
    )
    board.equate("mean D", "(n³ − n)/6 − (sx + sy)/12", ssuu + ssvv, "14.6.6")
    board.equate("var D", "4·SSuu·SSvv/(n − 1)", 4 * ssuu * ssvv / (n - 1), "14.6.7")
    board.equate("zd", "(D − mean D)/√(var D)", zd)
    board.equate("probd", "", probd)
    _exact_p(board, "spearman", "rs", x, y)


_PAIR_KINDS = ["concordant", "discordant", "extra x", "extra y"]
_PAIRS_DEFINED = (
    "A pair is concordant if x and y move the same way, and discordant if they move opposite ways. "
    "It is extra x if only x moves, and extra y if only y does. A pair tied in both is not counted."
)


def _tau(board: Blackboard, counts: PairCounts, moving_both: Any, n: Any, result: Any) -> None:
    score, untied_x, untied_y = (Fraction(count) for count in counts)
    board.equate("C", "concordant", (moving_both + score) / 2)
    board.equate("D", "discordant", (moving_both - score) / 2)
    board.equate("X", "extra x", untied_x - moving_both)
    board.equate("Y", "extra y", untied_y - moving_both)
    board.equate("tau", "(C − D)/√((C + D + X)·(C + D + Y))", result.tau, "14.6.8")
    _conclude(board, "tau", result.tau, result.prob)
    if not mp.isnan(result.z):
        board.say("Under independence, and without ties, tau is nearly normal about 0.")
        board.equate(
            "var tau", "(4n + 10)/(9n(n − 1))", Fraction(4 * n + 10) / (9 * n * (n - 1)), "14.6.9"
        )
        board.equate("z", "tau/√(var tau)", result.z)
        board.equate("prob", "erfc(|z|/√2)", result.prob)


def kendl1(board: Blackboard, x: list[Any], y: list[Any]) -> None:
    n, counts, result = len(x), pair_counts(x, y), oracle.kendl1(x, y)

    def row(i: int) -> list[Any]:
        moves = Counter(
            ((a > x[i]) - (a < x[i]), (b > y[i]) - (b < y[i]))
            for a, b in zip(x[i:], y[i:], strict=True)
        )
        kinds = [(1, 1), (1, -1), (1, 0), (0, 1)]
        return [i + 1, str(x[i]), str(y[i]), *(moves[p, q] + moves[-p, -q] for p, q in kinds)]

    board.say(f"Pair each row with every later one. {_PAIRS_DEFINED}")
    board.tabulate(["row", *board.names, *_PAIR_KINDS], n, row)
    still = sum(math.comb(size, 2) for size in tie_sizes(list(zip(x, y, strict=True))))
    _tau(board, counts, counts.untied_x + counts.untied_y + still - math.comb(n, 2), n, result)
    if mp.isnan(result.tau):
        return
    if min(counts.untied_x, counts.untied_y) < math.comb(n, 2):
        p = mp.erfc(mp.sqrt(to_mpf(counts.score**2 / score_variance(x, y) / 2)))
        board.caution(f"That variance ignores the ties. With them in it, p is {figure(p, 3)}.")
    _exact_p(board, "kendall", "tau", x, y)


def kendl2(board: Blackboard, table: list[list[Any]]) -> None:
    cells = [[Fraction(cell) for cell in row] for row in table]
    rows, columns = len(cells), len(cells[0])
    counts, result = table_pair_counts(cells), oracle.kendl2(table)
    n = sum(map(sum, cells))
    board.tabulate(
        ["row", *(f"column {j + 1}" for j in range(columns))], rows, lambda i: [i + 1, *cells[i]]
    )

    def row(index: int) -> list[Any]:
        i, j = divmod(index, columns)
        right, left = (
            sum(sum(later[part]) for later in cells[i + 1 :])
            for part in (slice(j + 1, None), slice(j))
        )
        partners = [right, left, sum(later[j] for later in cells[i + 1 :]), sum(cells[i][j + 1 :])]
        return [f"{i + 1}, {j + 1}", cells[i][j], *(cells[i][j] * count for count in partners)]

    board.say(
        f"Here x is the row and y the column. Pair each cell with every later one. {_PAIRS_DEFINED}"
    )
    board.tabulate(["cell", "count", *_PAIR_KINDS], rows * columns, row)
    different_cells = (n**2 - sum(cell**2 for each in cells for cell in each)) / 2
    _tau(board, counts, counts.untied_x + counts.untied_y - different_cells, n, result)
    if not mp.isnan(result.tau):
        board.caution(
            "That variance ignores ties, of which a table is made, so this p can be far off. "
            "nr_port.stats.kendall_table allows for them."
        )
