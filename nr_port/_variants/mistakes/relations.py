"""Mistakes that any output can suffer, known by how the wrong answers relate to the right ones.

Some have a number to find, such as a factor, so they are made from the answers at hand. Each
gives None for an answer that it fits without that being any evidence, such as 1 for 1 − 1e-30.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import permutations
from statistics import median
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._book.routines import ROUTINES
from nr_port._support.text import rounded
from nr_port._variants.conventions.catalogue import rules_of
from nr_port._variants.mistakes.mistake import Evidence, Mistake
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.rounding import rounding
from nr_port._variants.shapes import Table, truth_for
from nr_port._variants.targets import FUNCTIONS, is_in_domain
from nr_port._variants.tolerance import Expected, widened
from nr_port._variants.truth import Truth

Named = Iterator[tuple[str, Mistake]]
Change = Callable[[float, Truth], float]

# A relation must give the digits of at least this many answers.
FEWEST = 3
_CONSTANTS = {
    "√2": math.sqrt(2), "π": math.pi, "√π": math.sqrt(math.pi), "√(2π)": math.sqrt(2 * math.pi),
    "ln 2": math.log(2), "ln 10": math.log(10), "ln √(2π)": math.log(2 * math.pi) / 2,
}  # fmt: skip


def relations(
    wrong: Sequence[Evidence[Truth]], right: Sequence[Evidence[Truth]], is_constant: bool
) -> Named:
    """To be tried in this order. `is_constant` says that the output never varies."""
    truth, output = wrong[0].truth, wrong[0].output
    yield from _one_value(wrong, right, is_constant)
    # A listed formula may be used in only a part of the range.
    for name, mistake in OF_ROUTINE.get((truth.target, output), {}).items():
        yield from ((name, form) for form in (mistake, *mistake.variants) if form.is_sharp)
    yield "the complement: 1 less the right value", _changed(lambda value, _: 1 - value)
    yield "the sign is reversed", _changed(lambda value, _: -value)
    yield "the sign is lost", _changed(lambda value, _: abs(value))
    yield "the other tail: 2 less the right value", _changed(lambda value, _: 2 - value)
    yield from _other_outputs(truth, output)
    yield from _other_arguments(truth)
    yield from _constant("a constant factor of", wrong, lambda got, true: got / true, float.__mul__)
    yield from _constant("a constant error of", wrong, float.__sub__, float.__add__)
    yield from _constant(
        "a reflection: the right value is taken from", wrong, float.__add__, float.__rsub__
    )
    yield from _unnormalised(truth)
    for words, function in _FUNCTIONS_OF_THE_VALUE.items():
        yield f"{words} of the right value", _changed(partial(_of_value, function))
    for digits in range(1, 13):
        if all(_has_digits(digits, each) for each in (*wrong, *right)):
            yield (
                f"answers rounded to {digits} significant digits",
                Mistake(partial(_is_rounded, digits)),
            )
    if len({each.got for each in wrong if _is_from_one(each)}) >= FEWEST:
        yield "a small value found as a difference from 1, which cancels", Mistake(_is_from_one)
    yield from _absolute_error(wrong)


def _within(evidence: Evidence[Truth], answers: Sequence[Expected]) -> bool | None:
    """Only a narrow range around a number that is not 0, 1 or 2 tells much."""
    got, share = evidence.got, 8 * rounding(evidence.truth)
    fitting = [each for each in answers if widened(each, share).admits(got)]
    if not fitting:
        return False if answers else None
    is_narrow = any(each.high - each.low < 0.02 * abs(got) for each in fitting)
    return True if is_narrow and abs(got) not in (1, 2) else None


def _changed(change: Change) -> Mistake:
    def fits(evidence: Evidence[Truth]) -> bool | None:
        answers = []
        for right in evidence.right_answers().values():
            with suppress(ArithmeticError, ValueError):
                ends = sorted(change(end, evidence.truth) for end in (right.low, right.high))
                answers.append(Expected(ends[0], *ends))
        return _within(evidence, [each for each in answers if not each.is_undefined])

    return Mistake(fits)


def _of_value(function: Callable[[float], float], value: float, _: Truth) -> float:
    return function(value)


_FUNCTIONS_OF_THE_VALUE: dict[str, Callable[[float], float]] = {
    "the square": lambda value: value * value,
    "the square root": math.sqrt,
    "the logarithm": math.log,
    "the exponential": math.exp,
    "the reciprocal": lambda value: 1 / value,
}


def _other_outputs(like: Truth, output: str) -> Named:
    def fits(other: str, evidence: Evidence[Truth]) -> bool | None:
        answers = evidence.allowed(evidence.truth, other).values()
        return _within(evidence, [each for each in answers if not isinstance(each.value, list)])

    for other in rules_of(like):
        if other != output:
            yield f"outputs in another order: {output} holds {other}", Mistake(partial(fits, other))


def _with_arguments(change: Callable[[dict[str, Any]], dict[str, Any]]) -> Mistake:
    def fits(evidence: Evidence[Truth]) -> bool | None:
        truth = evidence.truth
        try:
            arguments = truth.arguments | change(truth.arguments)
            if not is_in_domain(truth.target, arguments.values()):
                return None
            other = truth_for(truth.target, arguments, truth.precision, truth.options)
            answers = evidence.right_answers(other.under(borders=truth.borders))
        except (ArithmeticError, ValueError):
            return None
        return _within(evidence, list(answers.values()))

    return Mistake(fits)


_CHANGES_OF_AN_ARGUMENT: dict[str, Callable[[float], float]] = {
    "the other tail: 1 − {0} for {0}": lambda v: 1 - v,
    "the other tail: −{0} for {0}": lambda v: -v,
    "{0} + 1 for {0}": lambda v: v + 1,
    "{0} − 1 for {0}": lambda v: v - 1,
    "{0}/2 for {0}": lambda v: v / 2,
    "2·{0} for {0}": lambda v: 2 * v,
    "{0}/√2 for {0}": lambda v: v / math.sqrt(2),
    "√2·{0} for {0}": lambda v: v * math.sqrt(2),
    "{0}² for {0}": lambda v: v * v,
    "√{0} for {0}": math.sqrt,
    "{0} is rounded to a whole number": lambda v: float(round(v)),
    "{0} is cut to a whole number": lambda v: v // 1,
    "2·{0} is rounded to a whole number": lambda v: round(2 * v) / 2,
    "2·{0} is cut to a whole number": lambda v: 2 * v // 1 / 2,
    "{0} is rounded to single precision": lambda v: float(np.float32(v)),
}


_PARTS_OF_A_SAMPLE: dict[str, Callable[[list[float]], list[float]]] = {
    "repeated values are dropped": lambda values: list(dict.fromkeys(values)),
    "the first point is left out": lambda values: values[1:],
    "the last point is left out": lambda values: values[:-1],
}


def _in_part(
    kept: Callable[[list[float]], list[float]], names: list[str], given: dict[str, Any]
) -> dict[str, Any]:
    return {name: kept(given[name]) for name in names}


def _clamped(margin: float, value: float) -> float:
    return min(max(value, margin), 1 - margin)


def _other_arguments(like: Truth) -> Named:
    def renamed(order: Sequence[str], given: dict[str, Any]) -> dict[str, Any]:
        return dict(zip(given, map(given.__getitem__, order), strict=True))

    def one(name: str, change: Callable[[float], float], given: dict[str, Any]) -> dict[str, Any]:
        return {name: change(given[name])}

    names = list(like.arguments)
    orders: dict[str, list[tuple[str, ...]]] = {
        "quadct": [("y", "x", "xx", "yy"), ("x", "y", "yy", "xx"), ("y", "x", "yy", "xx")],
        "ks2d1s": [("y", "x", "model")],
    }
    are_numbers = all(isinstance(value, float) for value in like.arguments.values())
    for order in list(permutations(names))[1:] if are_numbers else orders.get(like.target, []):
        yield (
            f"arguments in another order: {', '.join(order)}",
            _with_arguments(partial(renamed, order)),
        )
    if isinstance(like, Table):
        yield (
            "rows and columns swapped",
            _with_arguments(lambda given: {"table": np.transpose(given["table"]).tolist()}),
        )
        yield (
            "the last row is left out",
            _with_arguments(lambda given: {"table": given["table"][:-1]}),
        )
        yield (
            "the last column is left out",
            _with_arguments(lambda given: {"table": [row[:-1] for row in given["table"]]}),
        )
    samples = ROUTINES[like.target].samples if like.target in ("ksone", "kstwo", "quadct") else ()
    for words, kept in _PARTS_OF_A_SAMPLE.items() if samples else ():
        yield (
            words,
            _with_arguments(partial(_in_part, kept, [name for each in samples for name in each])),
        )
    for digits in range(6, 17) if like.target == "betai" else ():
        clamp = partial(_clamped, 10.0**-digits)
        yield f"x is kept 1e-{digits} away from 0 and 1", _with_arguments(partial(one, "x", clamp))
    if like.target == "gammq":
        yield (
            "a and x both halved, as for chi-square",
            _with_arguments(lambda given: {k: v / 2 for k, v in given.items()}),
        )
    for name in names if are_numbers else ():
        for words, change in _CHANGES_OF_AN_ARGUMENT.items():
            yield words.format(name), _with_arguments(partial(one, name, change))


def _scales(truth: Truth) -> dict[str, Callable[[], float]]:
    """What the right value may lack as a divisor, or have once too often."""
    given = truth.arguments
    if isinstance(truth, Table):
        total = float(truth.table.sum())
        return {"the total": lambda: total, "the root of the total": lambda: math.sqrt(total)}
    if truth.target not in FUNCTIONS:
        sizes = [len(value) for value in given.values() if isinstance(value, list)] or [1]
        n1, n2 = sizes[0], sizes[-1]
        return {
            "n": lambda: n1, "(n − 1)": lambda: n1 - 1, "√n": lambda: math.sqrt(n1),
            "n/(n − 1)": lambda: n1 / (n1 - 1), "(n + 1)/n": lambda: (n1 + 1) / n1,
            "n1·n2": lambda: n1 * n2, "√(n1·n2/(n1 + n2))": lambda: math.sqrt(n1 * n2 / (n1 + n2)),
        }  # fmt: skip
    scales: dict[str, Callable[[], float]] = {name: partial(float, given[name]) for name in given}
    if "b" in given:
        a, b = given["a"], given["b"]
        scales["a/b"] = lambda: a / b
        scales["B(a, b)"] = lambda: math.exp(math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b))
    elif "a" in given:
        scales["Γ(a)"] = lambda: math.gamma(given["a"])
    return scales


def _unnormalised(like: Truth) -> Named:
    def scaled(name: str, power: int, value: float, truth: Truth) -> float:
        return float(value * _scales(truth)[name]() ** power)

    def in_the_complement(name: str, power: int, value: float, truth: Truth) -> float:
        return 1 - scaled(name, power, 1 - value, truth)

    for name in _scales(like):
        yield (
            f"a missing normalisation: it is the right value times {name}",
            _changed(partial(scaled, name, 1)),
        )
        yield (
            f"a wrong normalisation: it is the right value over {name}",
            _changed(partial(scaled, name, -1)),
        )
        for power, way in ((1, "times"), (-1, "over")) if like.target in ("betai", "gammq") else ():
            words = f"a wrong normalisation of the other tail, which is the right one {way} {name}"
            yield words, _changed(partial(in_the_complement, name, power))


def _constant(
    words: str,
    wrong: Sequence[Evidence[Truth]],
    found: Callable[[float, float], float],
    apply: Callable[[float, float], float],
) -> Named:
    """The constant is read from the answer whose right value is known most closely."""

    def looseness(pair: tuple[Evidence[Truth], Expected]) -> float:
        evidence, right = pair
        return abs(found(evidence.got, right.low) - found(evidence.got, right.high))

    for convention in wrong[0].right_answers():
        pairs = [
            (each, right)
            for each in wrong
            if (right := each.right_answers().get(convention))
            and right.low * right.high > 1e-60
            and math.isfinite(each.got)
        ]
        if len(pairs) >= FEWEST:
            closest = sorted(pairs, key=looseness)[:5]
            constant = median(found(float(each.got), right.plain()) for each, right in closest)
            # A constant that the tolerance could nearly hide is no sign of anything.
            neutral = 1.0 if apply is float.__mul__ else 0.0
            if abs(constant - neutral) > 5 * median(map(looseness, pairs)) and constant:
                change = partial(lambda c, value, _: apply(value, c), constant)
                yield f"{words} {_in_words(constant, neutral)}", _changed(change)


def _in_words(constant: float, neutral: float) -> str:
    for name, value in _CONSTANTS.items():
        for words, known in ((name, value), (f"1/{name}", 1 / value), (f"−{name}", -value)):
            if math.isclose(constant, known, rel_tol=1e-5):
                return words
    leading_zeros = max(0, -math.floor(math.log10(abs(constant - neutral))))
    return rounded(constant, 4 + leading_zeros if neutral else 4)


def _one_value(
    wrong: Sequence[Evidence[Truth]], right: Sequence[Evidence[Truth]], is_constant: bool
) -> Named:
    """The wrong answers are all the same number, or the same but for its sign."""
    sizes = Counter(repr(abs(float(each.got))) for each in wrong)
    text, count = sizes.most_common(1)[0]
    stuck = [each for each in wrong if repr(abs(float(each.got))) == text]
    fold = abs if len({each.got > 0 for each in stuck}) == 2 else float
    value = fold(stuck[0].got)
    true = [fold(next(iter(each.right_answers().values())).plain()) for each in stuck]
    if count < 0.9 * len(wrong) or count < FEWEST:
        return
    mistake = Mistake(lambda each: repr(abs(float(each.got))) == text)
    others = [fold(each.got) for each in right if not mistake.fits(each)]
    shown = "NaN" if value != value else rounded(value, 7)
    if is_constant and len(set(true)) >= FEWEST:
        # A lone output that is always NaN, or some odd number, was set by something.
        if value == 0 or len(wrong[0].answer) > 1:
            yield f"{wrong[0].output} is never set: it is always {shown}", mistake
    elif others and math.isfinite(value):
        if max(true) < value <= min(others):
            yield f"a floor of {shown}", mistake
        elif min(true) > value >= max(others):
            yield f"a ceiling of {shown}", mistake
        elif max(true) < min(others) or min(true) > max(others):
            way = "small" if max(true) < min(others) else "large"
            yield f"a cut-off: every {way} enough value is given as {shown}", mistake
        elif count >= 2 * FEWEST:
            yield f"a short cut, an underflow or a guard that gives just {shown}", mistake


def _has_digits(digits: int, evidence: Evidence[Truth]) -> bool:
    real = working_type(evidence.truth.precision)
    with np.errstate(all="ignore"):
        return bool(
            real(float(f"{evidence.got:.{digits}g}")) == evidence.got
            or evidence.got != evidence.got
        )


def _is_rounded(digits: int, evidence: Evidence[Truth]) -> bool:
    answers = evidence.right_answers().values()
    return any(widened(each, 10.0 ** (1 - digits)).admits(evidence.got) for each in answers)


def _is_from_one(evidence: Evidence[Truth]) -> bool | None:
    """Such a value is a multiple of the last bit of 1, which a small one never is by chance."""
    steps = abs(float(evidence.got)) / rounding(evidence.truth)
    if not steps.is_integer():
        return False
    return True if 0 < steps < 1e-3 / rounding(evidence.truth) else None


def _absolute_error(wrong: Sequence[Evidence[Truth]]) -> Named:
    """As when a tail is taken from a fit to the whole distribution."""
    if rules_of(wrong[0].truth)[wrong[0].output].kind not in ("p", "tail"):
        return

    def error(evidence: Evidence[Truth]) -> float:
        return float(min(abs(evidence.got - e.plain()) for e in evidence.right_answers().values()))

    errors = list(map(error, wrong))
    digitless = sum(off > 0.1 * abs(each.got) for off, each in zip(errors, wrong, strict=True))
    if digitless >= FEWEST and all(off < 1e-4 for off in errors) and max(errors) > 1e-13:
        bound = 10.0 ** math.ceil(math.log10(max(errors)))
        words = (
            f"an approximation good to about {rounded(bound)}, which leaves a small tail no digits"
        )
        yield words, Mistake(lambda each: error(each) < 10 * bound)
