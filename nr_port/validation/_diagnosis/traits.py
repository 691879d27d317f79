"""What a condition can say of an input. Each trait is measured on the numbers themselves."""

import math
from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from typing import Any, Literal, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port._variants.conventions.catalogue import rules_for
from nr_port._variants.mistakes.footprints import COUNTS_OF_A_TABLE
from nr_port._variants.rounding import least_kept
from nr_port._variants.shapes import Line, Plane, Points, Table
from nr_port._variants.targets import FUNCTIONS, deviations_from_the_mean, family_of
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import sample_names
from nr_port.validation._cases.dimensions import MISSING_CODES


class Trait(NamedTuple):
    """A flag's words are a statement, or begin with "with". A number's are its name."""

    words: str
    # It takes the shape of `Truth` that its target has.
    of: Callable[[Any], Any]
    # A pattern is a flag of which there are so many that one may well fit by chance.
    kind: Literal["flag", "pattern", "count", "real"] = "flag"
    # The words for a number over a limit and under it, if not the plain ones. {} is the limit.
    over: str = ""
    under: str = ""

    @property
    def is_flag(self) -> bool:
        return self.kind in ("flag", "pattern")


class _Column:
    def __init__(self, values: Any) -> None:
        self.values = np.asarray(values, float)
        self.distinct, self.counts = np.unique(self.values, return_counts=True)
        self.low, self.high = float(self.distinct[0]), float(self.distinct[-1])
        self.largest = max(-self.low, self.high)

    @cached_property
    def steps(self) -> Array:
        return np.diff(self.values)

    @property
    def relative_gaps(self) -> Array:
        sizes = np.maximum(-self.distinct[:-1], self.distinct[1:])
        return np.asarray(np.diff(self.distinct) / sizes)

    @property
    def has_an_outlier(self) -> bool:
        inner = np.sort(self.values)[1:-1]
        return len(inner) > 2 and self.high - self.low > 10 * (inner[-1] - inner[0])


_OF_A_COLUMN: dict[str, Callable[[_Column], Any]] = {
    "ties in {}": lambda c: c.counts.max() > 1,
    "just two values in {}": lambda c: len(c.distinct) == 2,
    "negative values in {}": lambda c: c.low < 0,
    "only negative values in {}": lambda c: c.high < 0,
    "no negative values in {}": lambda c: c.low >= 0,
    "only whole numbers in {}": lambda c: (c.distinct % 1 == 0).all(),
    "fractions in {}": lambda c: (c.distinct % 1 != 0).any(),
    "a zero in {}": lambda c: (c.distinct == 0).any(),
    "a negative zero in {}": lambda c: np.signbit(c.values[c.values == 0]).any(),
    "both 0 and −0 in {}": lambda c: len(set(np.signbit(c.values[c.values == 0]).tolist())) == 2,
    "a tie at the top of {}": lambda c: c.counts[-1] > 1,
    "a tie at the bottom of {}": lambda c: c.counts[0] > 1,
    "an outlier in {}": lambda c: c.has_an_outlier,
    "{} in ascending order": lambda c: (c.steps >= 0).all(),
    "{} in descending order": lambda c: (c.steps <= 0).all(),
    "{} sorted": lambda c: (c.steps >= 0).all() or (c.steps <= 0).all(),
    "{} not in ascending order": lambda c: (c.steps < 0).any(),
    "{} sorted but for one row": lambda c: (c.steps < 0).sum() == 1,
}
# Each with its kind, and the words for being over a limit and under it.
_MEASURES: dict[str, tuple[Callable[[_Column], Any], Any, str, str]] = {
    "run": (
        lambda c: c.counts.max(), "count",
        "with a run of over {{}} equal values in {}", "with no run of {{}} equal values in {}",
    ),
    "distinct": (
        lambda c: len(c.distinct), "count",
        "with over {{}} distinct values in {}", "with under {{}} distinct values in {}",
    ),
    "size": (
        lambda c: c.largest, "real",
        "with a value over {{}} in size in {}", "with only values under {{}} in size in {}",
    ),
    "offset": (
        lambda c: abs(c.values.mean()) / (c.values.std() or math.inf), "real",
        "with a mean over {{}} standard deviations from 0 in {}",
        "with a mean under {{}} standard deviations from 0 in {}",
    ),
    "gap": (
        lambda c: np.diff(c.distinct).min(initial=1e300), "real",
        "with values over {{}} apart in {}", "with distinct values under {{}} apart in {}",
    ),
    "relative gap": (
        lambda c: c.relative_gaps.min(initial=2), "real",
        "with values that differ by over {{}} of their size in {}",
        "with distinct values that differ by under {{}} of their size in {}",
    ),
}  # fmt: skip


def _columns(truth: Truth) -> dict[str, _Column]:
    """Return the columns by name. In the plane, each has one coordinate of all the points."""
    if "columns" not in truth.shared:
        named = {
            name: truth.arguments[name] for group in sample_names(truth.target) for name in group
        }
        if isinstance(truth, Plane) and len(truth.samples) == 2:
            named = dict(zip("xy", np.concatenate(truth.points).T, strict=True))
        truth.shared["columns"] = {name: _Column(values) for name, values in named.items()}
    return dict(truth.shared["columns"])


def _of_columns(
    function: Callable[[_Column], Any], names: list[str], join: Any, truth: Truth
) -> Any:
    """The value for each column is kept, as four traits need it."""
    if function not in truth.shared:
        truth.shared[function] = {name: function(each) for name, each in _columns(truth).items()}
    return join([truth.shared[function][name] for name in names])


def _has_code(code: float, column: _Column) -> bool:
    return bool((abs(column.distinct - code) <= 1e-7 * abs(code)).any())


def _column_traits(names: list[str]) -> Iterator[Trait]:
    places: list[tuple[str, list[str], Any]] = [(name, [name], max) for name in names]
    if len(names) == 2:
        places = [
            (" or ".join(names), names, max),
            *places,
            (f"both {' and '.join(names)}", names, min),
        ]
    is_tied = partial(_of_columns, _OF_A_COLUMN["ties in {}"], names, max)
    yield Trait("with no ties", lambda truth: not is_tied(truth))
    codes = {f"the value {code:g} in {{}}": partial(_has_code, code) for code in MISSING_CODES}
    for words, function in (_OF_A_COLUMN | codes).items():
        for place, chosen, join in places:
            yield Trait(f"with {words.format(place)}", partial(_of_columns, function, chosen, join))
    for name in names if len(names) == 2 else ():
        has_ties = partial(_of_columns, _OF_A_COLUMN["ties in {}"], [name])
        yield Trait(f"with no ties in {name}", partial(has_ties, lambda each: not each[0]))
    for measure, (function, kind, over, under) in _MEASURES.items():
        for place, chosen, join in places:
            # The larger of the two is over a limit in either, and under it in both.
            other = {"or": places[-1][0], "and": places[0][0]}.get(place.split()[-2:][0], place)
            of = partial(_of_columns, function, chosen, join)
            yield Trait(f"{measure} of {place}", of, kind, over.format(place), under.format(other))


def _size_traits() -> Iterator[Trait]:
    def leaves(modulus: int, *remainders: int) -> Callable[[Truth], bool]:
        return lambda truth: truth.size % modulus in remainders

    yield Trait("n", lambda truth: truth.size, "count")
    yield Trait("n is odd", leaves(2, 1))
    yield Trait("n is even", leaves(2, 0))
    patterns: dict[str, Callable[[Truth], bool]] = {
        "n is a power of two": lambda truth: truth.size.bit_count() == 1,
        "n is not a power of two": lambda truth: truth.size.bit_count() > 1,
        "n is one more than a power of two": lambda truth: (truth.size - 1).bit_count() == 1,
    }
    for m in (3, 5, 10, 100, *(2**k for k in range(2, 11))):
        patterns[f"n is a multiple of {m}"] = leaves(m, 0)
        patterns[f"n is not a multiple of {m}"] = leaves(m, *range(1, m))
        patterns[f"n is one more than a multiple of {m}"] = leaves(m, 1)
        patterns[f"n is one less than a multiple of {m}"] = leaves(m, m - 1)
    yield from (Trait(words, function, "pattern") for words, function in patterns.items())


def _two_sample_traits(target: str) -> Iterator[Trait]:
    def sizes(truth: Truth) -> list[int]:
        return [len(truth.arguments[names[0]]) for names in sample_names(target)]

    def share(truth: Line | Plane) -> bool:
        first, second = (
            truth.arguments.values()
            if isinstance(truth, Line)
            else (zip(*each, strict=True) for each in truth.samples)
        )
        return not set(first).isdisjoint(second)

    thing = "value" if target == "kstwo" else "point"
    yield Trait("a sample has one point", lambda t: min(sizes(t)) == 1)
    yield Trait("with samples of unequal size", lambda t: len(set(sizes(t))) == 2)
    yield Trait("with samples of equal size", lambda t: len(set(sizes(t))) == 1)
    yield Trait("with the first sample smaller", lambda t: sizes(t)[0] < sizes(t)[1])
    yield Trait("with the second sample smaller", lambda t: sizes(t)[0] > sizes(t)[1])
    yield Trait(f"the samples share a {thing}", share)
    yield Trait(f"the samples share no {thing}", lambda t: not share(t))
    yield Trait("n1", lambda t: sizes(t)[0], "count")
    yield Trait("n2", lambda t: sizes(t)[1], "count")
    yield Trait("the smaller n", lambda t: min(sizes(t)), "count")
    yield Trait("n1 + n2", lambda t: sum(sizes(t)), "count")
    yield Trait("n1·n2", lambda t: math.prod(sizes(t)), "count")
    yield Trait("the ratio of the sizes", lambda t: max(sizes(t)) / min(sizes(t)), "real")


def _lead_of_x(truth: Line) -> bool:
    """Whether the largest gap is one by which x's cumulative share is ahead."""
    x, other = np.sort(truth.arguments["x"]), list(truth.arguments.values())[1]
    if truth.is_one_sample:
        gaps = (np.arange(len(x)) + 0.5) / len(x) - x / (1 if other == "uniform" else 2)
    else:
        values = np.concatenate([x, other])
        gaps = np.subtract(
            *(np.searchsorted(np.sort(v), values, "right") / len(v) for v in (x, other))
        )
    return bool(gaps.max() > -gaps.min())


def _origin_traits() -> Iterator[Trait]:
    def meets(truth: Truth) -> tuple[Array, Array]:
        x, y, xx, yy = truth.arguments.values()
        return np.equal(xx, x), np.equal(yy, y)

    yield Trait("a point lies on a border", lambda t: np.logical_or(*meets(t)).any())
    yield Trait("the origin is one of the points", lambda t: np.logical_and(*meets(t)).any())
    yield Trait("the origin is none of the points", lambda t: not np.logical_and(*meets(t)).any())
    yield Trait("a point has the origin's x", lambda t: meets(t)[0].any())
    yield Trait("a point has the origin's y", lambda t: meets(t)[1].any())


def _table_traits() -> Iterator[Trait]:
    def of(function: Callable[[Array], Any]) -> Callable[[Table], Any]:
        return lambda truth: function(truth.table)

    def least_expected(table: Array) -> float:
        rows, columns = (totals[totals > 0] for totals in (table.sum(axis=1), table.sum(axis=0)))
        return float(rows.min() * columns.min() / table.sum())

    flags: dict[str, Callable[[Array], Any]] = {
        "with a cell of 0": lambda t: not t.all(),
        "with no cell of 0": lambda t: t.all(),
        "with an empty row or column": lambda t: not (t.any(axis=0).all() and t.any(axis=1).all()),
        "with an empty row": lambda t: not t.any(axis=1).all(),
        "with an empty column": lambda t: not t.any(axis=0).all(),
        "with a 0 outside any empty row or column": lambda t: (
            not t[t.any(axis=1)][:, t.any(axis=0)].all()
        ),
        "the table is 2 by 2": lambda t: t.shape == (2, 2),
        "the table is larger than 2 by 2": lambda t: t.shape != (2, 2),
        "the table is square": lambda t: len(t) == t.shape[1],
        "the table is not square": lambda t: len(t) != t.shape[1],
        "with more rows than columns": lambda t: len(t) > t.shape[1],
        "with more columns than rows": lambda t: len(t) < t.shape[1],
    }
    counts: dict[str, Callable[[Array], Any]] = {
        "the total": np.sum,
        "the number of rows": len,
        "the number of columns": lambda t: t.shape[1],
        "the longer side": lambda t: max(t.shape),
        "the shorter side": lambda t: min(t.shape),
        "df": lambda t: (t.any(axis=0).sum() - 1) * (t.any(axis=1).sum() - 1),
        "the number of cells": np.size,
        "the largest cell": np.max,
        "the smallest cell": np.min,
    }
    yield from (Trait(words, of(function)) for words, function in flags.items())
    yield from (Trait(words, of(f), "count") for words, f in (counts | COUNTS_OF_A_TABLE).items())
    yield Trait("the smallest expected count", of(least_expected), "real")


_FORMS: dict[str, Callable[[float], bool]] = {
    "{} is whole": lambda v: v % 1 == 0,
    "{} is not whole": lambda v: v % 1 != 0,
    "{} is half an odd number": lambda v: v % 1 == 0.5,
    "2·{} is whole": lambda v: v % 0.5 == 0,
    "2·{} is not whole": lambda v: v % 0.5 != 0,
}


def _argument_traits(target: str, names: list[str]) -> Iterator[Trait]:
    def of(function: Callable[..., Any]) -> Callable[[Truth], Any]:
        return lambda truth: function(*truth.arguments.values())

    def one(name: str, function: Callable[[float], Any]) -> Callable[[Truth], Any]:
        return lambda truth: function(truth.arguments[name])

    for name in names:
        yield Trait(name, one(name, float), "real")
        for words, function in _FORMS.items() if name != "x" or "b" not in names else ():
            yield Trait(
                words.format(name), one(name, function), "pattern" if "not" in words else "flag"
            )
        for value in (0, 0.5, 1, 1.5, 2):
            yield Trait(f"{name} = {value}", one(name, float(value).__eq__))
        if target in ("erfcc", "quadvl"):
            yield Trait(f"|{name}|", one(name, abs), "real")
    if "a" not in names:
        return
    mean, switch = ("a", "a + 1") if target == "gammq" else ("the mean", "(a + 1)/(a + b + 2)")
    is_past = (
        of(lambda a, x: x >= a + 1)
        if target == "gammq"
        else of(lambda a, b, x: x >= (a + 1) / (a + b + 2))
    )
    deviations = of(deviations_from_the_mean)
    yield Trait(f"x ≥ {switch}", is_past)
    yield Trait(f"x < {switch}", lambda truth: not is_past(truth))
    yield Trait(f"with x above {mean}", lambda truth: deviations(truth) > 0)
    yield Trait(f"with x below {mean}", lambda truth: deviations(truth) < 0)
    yield Trait(
        "distance", lambda truth: abs(deviations(truth)), "real",
        f"with x over {{}} standard deviations from {mean}",
        f"with x near {mean} (within {{}} standard deviations)",
    )  # fmt: skip
    yield Trait(f"x − {mean}, in standard deviations,", deviations, "real")
    if target != "betacf":
        yield Trait("a tail underflows", a_tail_underflows)
    if target == "gammq":
        yield Trait("x = a", of(lambda a, x: x == a))
        yield Trait("x/a", of(lambda a, x: x / a), "real")
        yield Trait(
            "|x/a − 1|",
            of(lambda a, x: abs(x / a - 1)),
            "real",
            "",
            "with x near a (|x/a − 1| < {})",
        )
        return
    yield Trait("a = b", of(lambda a, b, _: a == b))
    yield Trait("a ≠ b", of(lambda a, b, _: a != b))
    yield Trait("a > b", of(lambda a, b, _: a > b))
    yield Trait("a < b", of(lambda a, b, _: a < b))
    yield Trait("a + b", of(lambda a, b, _: a + b), "real")
    yield Trait("max(a, b)", of(lambda a, b, _: max(a, b)), "real")
    yield Trait("min(a, b)", of(lambda a, b, _: min(a, b)), "real")
    yield Trait("1 − x", of(lambda a, b, x: 1 - x), "real")


def a_tail_underflows(truth: Truth) -> bool:
    """For betai and gammq, whether the factor in front of the smaller tail is too small to hold."""
    if truth.target not in ("betai", "gammq"):
        return False
    a, *second, x = truth.arguments.values()
    if x == 0 or (second and x == 1):
        return False
    log_front = a * math.log(x) - math.lgamma(a)
    for b in second:
        log_front += b * math.log1p(-x) + math.lgamma(a + b) - math.lgamma(b)
    return bool(log_front - (0 if second else x) < math.log(least_kept(truth)))


def true_value(output: str, truth: Truth) -> float:
    """Return the right value by the first convention, or 0 if that is not a number."""
    expected = rules_for(truth.target)[output].usual(truth)
    return float(expected.value) if expected and expected.low == expected.low else 0


def _traits_of_the_answer(target: str, output: str) -> Iterator[Trait]:
    rules = rules_for(target)
    main = next(iter(rules))
    if rules[main].kind == "coefficient":
        yield Trait("with a rising trend", lambda truth: true_value(main, truth) > 0)
        yield Trait("with a falling trend", lambda truth: true_value(main, truth) < 0)
        yield Trait("the coefficient is ±1", lambda truth: abs(true_value(main, truth)) == 1)
        yield Trait("the coefficient is 0", lambda truth: true_value(main, truth) == 0)
        yield Trait("|coefficient|", lambda truth: abs(true_value(main, truth)), "real")
        yield Trait("the coefficient", partial(true_value, main), "real")
    elif main in ("d", "d1", "statistic"):
        yield Trait("D", partial(true_value, main), "real")
    elif target in FUNCTIONS:
        yield Trait("the true value", partial(true_value, main), "real")
    if output in rules and rules[output].kind == "p":
        yield Trait("p", partial(true_value, output), "real")


def _denominator(truth: Points) -> float:
    return math.prod(truth.sums[0].roots()) if truth.sums[0] else 0


def _cubed_runs(truth: Truth) -> float:
    runs = (column.counts[column.counts > 1] for column in _columns(truth).values())
    return max(float(np.sum(each.astype(float) ** 3)) for each in runs)


def _has_repeated_rows(truth: Points) -> bool:
    return any(len(set(zip(x, y, strict=True))) < len(x) for x, y in truth.samples)


@cache
def traits_of(target: str, output: str, names: tuple[str, ...]) -> list[Trait]:
    """List the traits that could explain a failure in that output, with the plainest first."""
    groups = sample_names(target)
    traits: list[Trait] = []
    if len(groups) == 2:
        traits += _two_sample_traits(target)
    if groups:
        sizes = list(_size_traits())
        columns = (
            ["x", "y"] if family_of(target) == "ks2d" else [n for group in groups for n in group]
        )
        traits = [sizes[0], *traits, *_column_traits(columns), *sizes[1:]]
    else:
        traits += _table_traits() if "table" in names else _argument_traits(target, list(names))
    if groups and family_of(target):
        traits.append(Trait("with repeated rows", _has_repeated_rows))
    if family_of(target) == "pearson":
        traits.append(Trait("√(Sxx·Syy)", _denominator, "real"))
        traits.append(Trait("sd(x)·sd(y)", lambda t: _denominator(t) / t.size, "real"))
    if family_of(target) == "spearman" or target == "crank":
        traits.append(Trait("the sum of the cubes of a column's runs of ties", _cubed_runs, "real"))
    if target == "quadct":
        traits += _origin_traits()
    if target in ("ksone", "kstwo"):
        traits.append(Trait("x lies low where the gap is largest", _lead_of_x))
        traits.append(Trait("x lies high where the gap is largest", lambda t: not _lead_of_x(t)))
    for name in {"model", "cdf"} & set(names):
        traits.append(Trait(f"with a wider {name}", lambda t, k=name: "wide" in t.arguments[k]))  # type: ignore[misc]
    return [*traits, *_traits_of_the_answer(target, output)]
