"""Finds the sizes at which a recipe fails, and puts them into words."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

# This many failures in a row, with more seen at the largest sizes, need no further rungs.
_ENOUGH = 12


class Sizes(NamedTuple):
    least: float
    most: float
    words: str


def failing_sizes(
    fails: Callable[[int], bool | None], ladder: Sequence[int], fails_at_the_top: bool
) -> Sizes:
    """Climb the ladder, then bisect at each end. `fails` gives None where it cannot be tried."""
    tried: dict[int, bool] = {}
    for n in ladder:
        if (outcome := fails(n)) is not None:
            tried[n] = outcome
        latest = list(tried.values())[-_ENOUGH:]
        if fails_at_the_top and n > 260 and sum(latest) == len(latest) > 6:
            break
    failing = [n for n in tried if tried[n]]
    pattern, belongs = _pattern(tried, failing)
    passing = [n for n in tried if not tried[n] and belongs(n)]

    def edge(good: int, bad: int) -> int:
        """The last size that passes, on the way from `good` to `bad`."""
        while between := [n for n in range(good, bad, 1 if bad > good else -1)[1:] if belongs(n)]:
            middle = between[len(between) // 2]
            good, bad = (good, middle) if fails(middle) else (middle, bad)
        return good

    below = [n for n in passing if n < failing[0]]
    above = [n for n in passing if n > failing[-1]]
    low = edge(below[-1], failing[0]) if below else 0
    high = edge(above[0], failing[-1]) if above else float("inf")
    if high - low == 2:
        return Sizes(low + 1, low + 1, f"n = {low + 1}")
    parts = [f"n > {low}" * bool(below), f"n < {high}" * bool(above), pattern]
    words = " and ".join(filter(None, parts))
    if gaps := [n for n in passing if low < n < high]:
        share = f"at {len(failing)} of the {len(failing) + len(gaps)} sizes tried"
        words = f"{words} ({share})" if words else share
    return Sizes(low + 1, high - 1, words)


def _pattern(tried: dict[int, bool], failing: list[int]) -> tuple[str, Callable[[int], bool]]:
    """A rule, such as "n is odd", that gives every outcome from the first failure to the last."""
    inside = [n for n in tried if failing[0] <= n <= failing[-1]]
    if len(inside) > len(failing) > 2:
        for words, belongs in _patterns():
            if all(belongs(n) == tried[n] for n in inside):
                return words, belongs
    return "", lambda _: True


def _patterns() -> Iterator[tuple[str, Callable[[int], bool]]]:
    def leaves(modulus: int, *remainders: int) -> Callable[[int], bool]:
        return lambda n: n % modulus in remainders

    yield "n is odd", leaves(2, 1)
    yield "n is even", leaves(2, 0)
    yield "n is a power of two", lambda n: n.bit_count() == 1
    yield "n is not a power of two", lambda n: n.bit_count() > 1
    yield "n is one more than a power of two", lambda n: (n - 1).bit_count() == 1
    for m in (3, 5, 10, 100, 1000, *(2**k for k in range(2, 13))):
        yield f"n is a multiple of {m}", leaves(m, 0)
        yield f"n is not a multiple of {m}", leaves(m, *range(1, m))
        yield f"n is one more than a multiple of {m}", leaves(m, 1)
        yield f"n is one less than a multiple of {m}", leaves(m, m - 1)
