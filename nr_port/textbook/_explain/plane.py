"""The two-dimensional routines, worked through with the oracle's exact values."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from mpmath import mp

from nr_port import oracle
from nr_port._book.inputs import is_bundled_model, model_shares
from nr_port._support.types import Model
from nr_port.oracle.internal import Points, exact, mean_r_squared, quadrant_counts, to_mpf
from nr_port.textbook._explain.blackboard import (
    FROM_ONE_DISTRIBUTION,
    FROM_THE_MODEL,
    Blackboard,
    decimals,
    figure,
    verdict,
)

# The book's own limits on its formula.
_FEWEST_TRUSTED, _LARGEST_TRUSTED_P = 20, 0.2
_QUADRANTS = ["upper right", "upper left", "lower left", "lower right"]
_BORDERS = "A point on a border, the origin too, counts as left or lower."

# By origin, four shares.
Shares = Sequence[Sequence[Fraction]]


def _shares(origins: Points, points: Points) -> Shares:
    return [[Fraction(c, len(points)) for c in row] for row in quadrant_counts(origins, points)]


def _largest(
    board: Blackboard, symbol: str, own: Points, theirs: Shares, titles: list[str]
) -> None:
    ours = _shares(own, own)
    gaps = [
        [abs(a - b) for a, b in zip(*rows, strict=True)] for rows in zip(ours, theirs, strict=True)
    ]

    def row(i: int) -> list[Any]:
        k = gaps[i].index(max(gaps[i]))
        return [
            i + 1,
            *map(str, own[i]),
            _QUADRANTS[k],
            *decimals(ours[i][k], theirs[i][k], gaps[i][k]),
        ]

    board.tabulate(["origin", *board.names, "widest gap in", *titles, "gap"], len(own), row)
    best = max(range(len(own)), key=lambda i: max(gaps[i]))
    board.say(
        f"The widest of all is around origin {best + 1}, at ({own[best][0]}, {own[best][1]})."
    )
    rows = list(zip(ours[best], theirs[best], gaps[best], strict=True))
    board.tabulate(["quadrant", *titles, "gap"], 4, lambda k: [_QUADRANTS[k], *decimals(*rows[k])])
    board.equate(symbol, "", max(gaps[best]))


def _significance(board: Blackboard, d: Any, prob: Any, n: Fraction, samples: list[Points]) -> None:
    r_squared = mean_r_squared(samples)
    root = mp.sqrt(to_mpf(n))
    board.say(
        "The significance depends on the size, and a little on the correlation r of x with y."
    )
    is_two = len(samples) == 2
    board.equate("N", "n1·n2/(n1 + n2)" if is_two else "", n, "14.7.2" if is_two else "")
    board.equate("r²", "(r1² + r2²)/2" if is_two else "", r_squared)
    lam = d * root / (1 + mp.sqrt(to_mpf(1 - r_squared)) * (0.25 - 0.75 / root))
    board.equate("λ", "D·√N/(1 + √(1 − r²)·(0.25 − 0.75/√N))", lam)
    board.equate("prob", "probks(λ)", prob, "14.7.1")
    hypothesis = FROM_ONE_DISTRIBUTION if is_two else FROM_THE_MODEL
    board.conclude(verdict(prob, hypothesis, f"a D of {figure(d, 3)} or more"))
    if n < _FEWEST_TRUSTED:
        methods = "exact and permutation" if is_two else "permutation"
        board.caution(
            f"The formula for p is trusted only when N is about 20 or more, and here it is "
            f"{figure(n, 3)}. nr-port ks2d has --method {methods}."
        )
    if prob > _LARGEST_TRUSTED_P:
        board.caution("Above 0.2 the formula is rough. It says only that no difference is shown.")


def ks2d2s(board: Blackboard, x1: list[Any], y1: list[Any], x2: list[Any], y2: list[Any]) -> None:
    first, second = list(zip(x1, y1, strict=True)), list(zip(x2, y2, strict=True))
    d, prob = oracle.ks2d2s(x1, y1, x2, y2)
    board.say(
        f"Around each point of sample 1, compare the samples' shares of each quadrant. {_BORDERS}"
    )
    _largest(board, "D1", first, _shares(first, second), ["sample 1", "sample 2"])
    board.say("Do the same around each point of sample 2.")
    _largest(board, "D2", second, _shares(second, first), ["sample 2", "sample 1"])
    board.equate("D", "(D1 + D2)/2", d)
    _significance(board, d, prob, Fraction(len(x1) * len(x2), len(x1) + len(x2)), [first, second])


def ks2d1s(board: Blackboard, x: list[Any], y: list[Any], model: Model) -> None:
    points = list(zip(x, y, strict=True))
    d, prob = oracle.ks2d1s(x, y, model)
    name = "the uniform model on (−1, 1)²" if is_bundled_model(model) else "the model"
    model = oracle.quadvl if is_bundled_model(model) else model
    expected = [list(map(Fraction, exact(model_shares(model(*p)).tolist()))) for p in points]
    board.say(
        f"Around each point, compare the sample's share of each quadrant with {name}. {_BORDERS}"
    )
    _largest(board, "D", points, expected, ["sample", "model"])
    _significance(board, d, prob, Fraction(len(x)), [points])


def quadct(board: Blackboard, x: Any, y: Any, xx: list[Any], yy: list[Any]) -> None:
    (counts,) = quadrant_counts([(x, y)], list(zip(xx, yy, strict=True)))
    board.say(f"Count the points around ({x}, {y}). {_BORDERS}")
    board.tabulate(["quadrant", "count"], 4, lambda k: [_QUADRANTS[k], counts[k]])
    for name, count in zip(("fa", "fb", "fc", "fd"), counts, strict=True):
        board.equate(name, f"{count}/{len(xx)}", Fraction(count, len(xx)))
    board.conclude("These four shares take the place of the one-dimensional cumulative share.")


def quadvl(board: Blackboard, x: Any, y: Any) -> None:
    board.say(f"The square (−1, 1)² has area 4. Cut it at ({x}, {y}).")
    for (name, share), where in zip(oracle.quadvl(x, y)._asdict().items(), _QUADRANTS, strict=True):
        board.equate(name, f"area at the {where}/4", share)
    board.conclude("These are the shares that a uniform sample would tend to.")
