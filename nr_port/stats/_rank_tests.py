"""Which p a rank test gives, when it may be another than the asymptotic one."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from nr_port._support.types import Array
from nr_port.stats._exact import ExactTest, exact_test, required_exact_test
from nr_port.stats._fitness import is_unfit, warn_unfit
from nr_port.stats._kept import Rankings
from nr_port.stats._kernels import kernels
from nr_port.stats._options import Options
from nr_port.stats._pairs import codes_of
from nr_port.stats._permutation import shuffled_ranks_tail
from nr_port.stats._tails import Tail

# In the units of _margins.py: about half a second.
_CHEAP_WORK = 10_000_000


class Choice(NamedTuple):
    exact: ExactTest | None = None
    # If the p is left asymptotic though that is unfit, the method that would mend it.
    remedy: str | None = None


_ASYMPTOTIC = Choice()


def choose(
    coefficient: str,
    must_be_exact: bool,
    n: int,
    shapes: Sequence[float],
    sizes: Callable[[], tuple[Array, Array]],
) -> Choice:
    """An exact test if one is called for. `shapes` go to `is_unfit`; `sizes` gives the ties."""
    if must_be_exact:
        return Choice(required_exact_test(coefficient, *sizes()))
    if not is_unfit(n, *shapes):
        return _ASYMPTOTIC
    x, y = sizes()
    if test := exact_test(coefficient, x, y, _CHEAP_WORK):
        return Choice(test)
    return Choice(remedy="'exact'" if exact_test(coefficient, x, y) else "'permutation'")


def exact_tail(test: ExactTest, x: Any, y: Any, alternative: str) -> Tail:
    """For two rankings with no absent rows."""
    return test(kernels.shuffled_scores(x, y, codes_of(y))[0], alternative)


def counted_tail(
    coefficient: str, pair: Rankings, n: int, options: Options
) -> tuple[str, Tail | None]:
    """The method that is used, and its p unless that is the asymptotic one."""
    if options.method == "permutation":
        return "permutation", shuffled_ranks_tail(pair.x, pair.y, options)
    if options.method != "asymptotic":
        shapes = kernels.rank_shapes(pair.x, pair.y)
        must_be_exact = options.rank_method(n) == "exact"
        test, remedy = choose(coefficient, must_be_exact, n, shapes, pair.margins)
        if test:
            return "exact", exact_tail(test, pair.x, pair.y, options.alternative)
        if remedy:
            warn_unfit("x and y", remedy)
    return "asymptotic", None
