"""Mistakes that any output can suffer, known by how the wrong answers relate to the right ones.

Some have a number to find, such as a factor, so they are made from the answers at hand. Each
gives None for an answer that it fits without that being any evidence, such as 1 for 1 − 1e-30.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import permutations
from statistics import median
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._book.routines import ROUTINES
from nr_port._support.text import rounded
from nr_port._variants.conventions.catalogue import rules_of
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.coefficients import LAST_ROW_LEFT_OUT, SIGN_LOST, SIGN_REVERSED
from nr_port._variants.mistakes.mistake import Evidence, Forms, Mistake, shown_by
from nr_port._variants.mistakes.routines import OF_ROUTINE, TRANSPOSED
from nr_port._variants.rounding import rounding
from nr_port._variants.shapes import Line, Table, truth_for
from nr_port._variants.targets import FUNCTIONS, INTERVAL, is_in_domain, outputs_of
from nr_port._variants.tolerance import Expected, widened
from nr_port._variants.truth import Truth

Change = Callable[[float, Truth], float]

# A relation must give the digits of at least this many answers.
FEWEST = 3
_CONSTANTS = {
    "√2": math.sqrt(2), "π": math.pi, "√π": math.sqrt(math.pi), "√(2π)": math.sqrt(2 * math.pi),
    "ln 2": math.log(2), "ln 10": math.log(10), "ln √(2π)": math.log(2 * math.pi) / 2,
}  # fmt: skip


def relations(
    wrong: Sequence[Evidence[Truth]], right: Sequence[Evidence[Truth]], is_constant: bool
) -> Iterator[Mistake]:
    """Yield the mistakes to try, in order. `is_constant` says that the output never varies."""
    truth, output = wrong[0].truth, wrong[0].output
    yield from _one_value(wrong, right, is_constant)
    # A listed formula may be used in only a part of the range.
    for mistake in OF_ROUTINE.get((truth.target, output), []):
        yield replace(mistake, forms=tuple(form for form in mistake.forms if form.is_sharp))
    yield Mistake(
        "the complement: 1 less the right value",
        remedies.TAKE_THE_OTHER_TAIL,
        _changed(lambda value, _: 1 - value),
    )
    yield replace(SIGN_REVERSED, forms=_changed(lambda value, _: -value))
    yield replace(SIGN_LOST, forms=_changed(lambda value, _: abs(value)))
    yield Mistake(
        "the other tail: 2 less the right value",
        "The code returns 2 minus the right value. Compute the other tail.",
        _changed(lambda value, _: 2 - value),
    )
    yield from _other_outputs(truth, output)
    yield from _other_arguments(truth)
    yield from constants(wrong)
    yield from _unnormalised(truth)
    for words, function in _FUNCTIONS_OF_THE_VALUE.items():
        yield Mistake(
            f"{words} of the right value",
            f"Return the value itself, and not {words} of it.",
            _changed(partial(_of_value, function)),
        )
    for digits in range(1, 13):
        if all(_has_digits(digits, each) for each in (*wrong, *right)):
            yield Mistake(
                f"answers rounded to {digits} significant digits",
                remedies.RETURN_ALL_DIGITS,
                shown_by(partial(_is_rounded, digits)),
            )
    if len({each.got for each in wrong if _is_from_one(each)}) >= FEWEST:
        yield Mistake(
            "a small value found as a difference from 1, which cancels",
            remedies.FIND_THE_SMALL_TAIL,
            shown_by(_is_from_one),
        )
    yield from _absolute_error(wrong)


def _within(evidence: Evidence[Truth], answers: Sequence[Expected]) -> bool | None:
    """Only a narrow range around a number that is not 0, 1 or 2 tells much."""
    got, share = evidence.got, 8 * rounding(evidence.truth)
    fitting = [each for each in answers if widened(each, share).admits(got)]
    if not fitting:
        return False if answers else None
    is_narrow = any(each.high - each.low < 0.02 * abs(got) for each in fitting)
    return True if is_narrow and abs(got) not in (1, 2) else None


def _changed(change: Change) -> Forms:
    def fits(evidence: Evidence[Truth]) -> bool | None:
        answers = []
        for right in evidence.right_answers().values():
            with suppress(ArithmeticError, ValueError):
                ends = sorted(change(end, evidence.truth) for end in (right.low, right.high))
                answers.append(Expected(ends[0], *ends))
        return _within(evidence, [each for each in answers if not each.is_undefined])

    return shown_by(fits)


def _of_value(function: Callable[[float], float], value: float, _: Truth) -> float:
    return function(value)


_FUNCTIONS_OF_THE_VALUE: dict[str, Callable[[float], float]] = {
    "the square": lambda value: value * value,
    "the square root": math.sqrt,
    "the logarithm": math.log,
    "the exponential": math.exp,
    "the reciprocal": lambda value: 1 / value,
}


def _other_outputs(like: Truth, output: str) -> Iterator[Mistake]:
    def fits(other: str, evidence: Evidence[Truth]) -> bool | None:
        answers = evidence.allowed(evidence.truth, other).values()
        return _within(evidence, [each for each in answers if not isinstance(each.value, list)])

    in_order = INTERVAL if output in INTERVAL else outputs_of(like.target)
    for other in rules_of(like):
        if other != output:
            yield Mistake(
                f"outputs in another order: {output} holds {other}",
                f"Return the outputs by name, or in this order: {', '.join(in_order)}.",
                shown_by(partial(fits, other)),
            )


def _with_arguments(change: Callable[[dict[str, Any]], dict[str, Any]]) -> Forms:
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

    return shown_by(fits)


def _changes_of_an_argument(name: str) -> Iterator[Mistake]:
    def after(change: Callable[[float], float]) -> Forms:
        return _with_arguments(lambda given: {name: change(given[name])})

    def in_its_place(wrong: str, change: Callable[[float], float], lead: str = "") -> Mistake:
        remedy = remedies.use_in_place_of(wrong, name)
        return Mistake(f"{lead}{wrong} for {name}", remedy, after(change))

    yield in_its_place(f"1 − {name}", lambda v: 1 - v, "the other tail: ")
    yield in_its_place(f"−{name}", lambda v: -v, "the other tail: ")
    yield in_its_place(f"{name} + 1", lambda v: v + 1)
    yield in_its_place(f"{name} − 1", lambda v: v - 1)
    yield in_its_place(f"{name}/2", lambda v: v / 2)
    yield in_its_place(f"2·{name}", lambda v: 2 * v)
    yield in_its_place(f"{name}/√2", lambda v: v / math.sqrt(2))
    yield in_its_place(f"√2·{name}", lambda v: v * math.sqrt(2))
    yield in_its_place(f"{name}²", lambda v: v * v)
    yield in_its_place(f"√{name}", math.sqrt)
    keep = f"Keep {name} as a real number, since it need not be whole or half of a whole."
    yield Mistake(f"{name} is rounded to a whole number", keep, after(lambda v: float(round(v))))
    yield Mistake(f"{name} is cut to a whole number", keep, after(lambda v: v // 1))
    yield Mistake(f"2·{name} is rounded to a whole number", keep, after(lambda v: round(2 * v) / 2))
    yield Mistake(f"2·{name} is cut to a whole number", keep, after(lambda v: 2 * v // 1 / 2))
    yield Mistake(
        f"{name} is rounded to single precision",
        remedies.USE_DOUBLE_PRECISION,
        after(lambda v: float(np.float32(v))),
    )


def _parts_of_the_samples(names: list[str]) -> Iterator[Mistake]:
    def keeping(kept: Callable[[list[float]], list[float]]) -> Forms:
        return _with_arguments(lambda given: {name: kept(given[name]) for name in names})

    yield Mistake(
        "repeated values are dropped",
        "Count a value as often as it occurs.",
        keeping(lambda values: list(dict.fromkeys(values))),
    )
    bounds = remedies.CHECK_THE_BOUNDS
    yield Mistake("the first point is left out", bounds, keeping(lambda values: values[1:]))
    yield Mistake("the last point is left out", bounds, keeping(lambda values: values[:-1]))


def _changes_of_a_table() -> Iterator[Mistake]:
    def after(change: Callable[[list[list[float]]], Any]) -> Forms:
        return _with_arguments(lambda given: {"table": change(given["table"])})

    yield replace(TRANSPOSED, forms=after(lambda rows: np.transpose(rows).tolist()))
    yield replace(LAST_ROW_LEFT_OUT, forms=after(lambda rows: rows[:-1]))
    yield Mistake(
        "the last column is left out",
        remedies.CHECK_THE_BOUNDS,
        after(lambda rows: [row[:-1] for row in rows]),
    )


def _in_another_order(order: Sequence[str]) -> Mistake:
    listed = ", ".join(order)
    return Mistake(
        f"arguments in another order: {listed}",
        f"The answers are those of a right function that was called with ({listed}), so the code "
        "expects its arguments in another order than the book's routine. Reorder them, or wrap it.",
        _with_arguments(lambda given: dict(zip(given, map(given.get, order), strict=True))),
    )


def _clamped(digits: int) -> Mistake:
    margin = 10.0**-digits
    return Mistake(
        f"x is kept 1e-{digits} away from 0 and 1",
        "Use x as it is given, and treat x = 0 and x = 1 as cases of their own.",
        _with_arguments(lambda given: {"x": min(max(given["x"], margin), 1 - margin)}),
    )


def _other_arguments(like: Truth) -> Iterator[Mistake]:
    names = list(like.arguments)
    orders: dict[str, list[tuple[str, ...]]] = {
        "quadct": [("y", "x", "xx", "yy"), ("x", "y", "yy", "xx"), ("y", "x", "yy", "xx")],
        "ks2d1s": [("y", "x", "model")],
    }
    are_numbers = all(isinstance(value, float) for value in like.arguments.values())
    others = list(permutations(names))[1:] if are_numbers else orders.get(like.target, [])
    yield from map(_in_another_order, others)
    if isinstance(like, Table):
        yield from _changes_of_a_table()
    if isinstance(like, Line) or like.target == "quadct":
        yield from _parts_of_the_samples(
            [k for each in ROUTINES[like.target].samples for k in each]
        )
    if like.target == "betai":
        yield from map(_clamped, range(6, 17))
    if like.target == "gammq":
        yield Mistake(
            "a and x both halved, as for chi-square",
            "The answers are the tail of chi-square at x, with a degrees of freedom. Use a and x "
            "as they are given.",
            _with_arguments(lambda given: {k: v / 2 for k, v in given.items()}),
        )
    for name in names if are_numbers else ():
        yield from _changes_of_an_argument(name)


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


def _unnormalised(like: Truth) -> Iterator[Mistake]:
    def scaled(name: str, power: int, value: float, truth: Truth) -> float:
        return float(value * _scales(truth)[name]() ** power)

    def in_the_complement(name: str, power: int, value: float, truth: Truth) -> float:
        return 1 - scaled(name, power, 1 - value, truth)

    def undoing(power: int, name: str) -> str:
        return f"Look for a missing {'division' if power > 0 else 'multiplication'} by {name}"

    for name in _scales(like):
        yield Mistake(
            f"a missing normalisation: it is the right value times {name}",
            f"{undoing(1, name)}.",
            _changed(partial(scaled, name, 1)),
        )
        yield Mistake(
            f"a wrong normalisation: it is the right value over {name}",
            f"{undoing(-1, name)}, or for one division too many.",
            _changed(partial(scaled, name, -1)),
        )
        for power, way in ((1, "times"), (-1, "over")) if like.target in ("betai", "gammq") else ():
            yield Mistake(
                f"a wrong normalisation of the other tail, which is the right one {way} {name}",
                f"{undoing(power, name)} in the tail that is taken from 1.",
                _changed(partial(in_the_complement, name, power)),
            )


def constants(wrong: Sequence[Evidence[Truth]]) -> Iterator[Mistake]:
    """Yield a factor, an error and a reflection, each with the constant that fits most."""
    for words, factor, forms in _constant(wrong, lambda got, true: got / true, float.__mul__):
        remedy = (
            f"The answers are {_in_figures(factor, 1)} times the right values. Check the constants "
            "and counts that multiply or divide the result."
        )
        yield Mistake(f"a constant factor of {words}", remedy, forms)
    for words, _, forms in _constant(wrong, float.__sub__, float.__add__):
        remedy = "Check the constants that are added to the result, or taken from it."
        yield Mistake(f"a constant error of {words}", remedy, forms)
    for words, _, forms in _constant(wrong, float.__add__, float.__rsub__):
        remedy = f"The code returns {words} minus the right value. Look for that subtraction."
        yield Mistake(f"a reflection: the right value is taken from {words}", remedy, forms)


def _constant(
    wrong: Sequence[Evidence[Truth]],
    found: Callable[[float, float], float],
    apply: Callable[[float, float], float],
) -> Iterator[tuple[str, float, Forms]]:
    """The constant, in words, is read from the answers whose right values are known best."""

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
            closest = sorted(pairs, key=looseness)[: max(5, len(pairs) // 2)]
            constant = _commonest([found(float(e.got), right.plain()) for e, right in closest])
            # A constant that the tolerance could nearly hide is no sign of anything.
            neutral = 1.0 if apply is float.__mul__ else 0.0
            if not constant or not abs(constant - neutral) > 5 * median(map(looseness, pairs)):
                continue
            forms = _changed(partial(lambda c, value, _: apply(value, c), constant))
            # Where the right values are nearly alike, so is any function of them.
            values = [right.plain() for each, right in pairs if forms[0].fits(each)]
            if values and np.ptp(values) > 0.1 * max(map(abs, values)):
                yield _in_words(constant, neutral), constant, forms


def _commonest(values: list[float]) -> float:
    """The middle of the first few values that agree with the most others."""
    groups = ([v for v in values if math.isclose(v, value, rel_tol=1e-5)] for value in values)
    largest = max(groups, key=len)
    return median((largest if len(largest) >= FEWEST else values)[:5])


def _in_words(constant: float, neutral: float) -> str:
    for name, value in _CONSTANTS.items():
        for words, known in ((name, value), (f"1/{name}", 1 / value), (f"−{name}", -value)):
            if math.isclose(constant, known, rel_tol=1e-5):
                return words
    return _in_figures(constant, neutral)


def _in_figures(constant: float, neutral: float) -> str:
    leading_zeros = max(0, -math.floor(math.log10(abs(constant - neutral))))
    return rounded(constant, 4 + leading_zeros if neutral else 4)


def _one_value(
    wrong: Sequence[Evidence[Truth]], right: Sequence[Evidence[Truth]], is_constant: bool
) -> Iterator[Mistake]:
    """The wrong answers are all the same number, or the same but for its sign."""
    sizes = Counter(repr(abs(float(each.got))) for each in wrong)
    text, count = sizes.most_common(1)[0]
    stuck = [each for each in wrong if repr(abs(float(each.got))) == text]
    fold = abs if len({each.got > 0 for each in stuck}) == 2 else float
    value = fold(stuck[0].got)
    true = [fold(next(iter(each.right_answers().values())).plain()) for each in stuck]
    if count < 0.9 * len(wrong) or count < FEWEST:
        return
    forms = shown_by(lambda each: repr(abs(float(each.got))) == text)
    others = [fold(each.got) for each in right if not forms[0].fits(each)]
    shown = "NaN" if value != value else rounded(value, 7)
    if is_constant and len(set(true)) >= FEWEST:
        # A lone output that is always NaN, or some odd number, was set by something.
        if value == 0 or len(wrong[0].answer) > 1:
            output = wrong[0].output
            remedy = f"Check that the code computes {output}, and returns it."
            yield Mistake(f"{output} is never set: it is always {shown}", remedy, forms)
    elif others and math.isfinite(value):
        remedy = (
            f"Look for a limit, a test or an underflow that puts {shown} in the result's place."
        )
        if max(true) < value <= min(others):
            yield Mistake(f"a floor of {shown}", remedy, forms)
        elif min(true) > value >= max(others):
            yield Mistake(f"a ceiling of {shown}", remedy, forms)
        elif max(true) < min(others) or min(true) > max(others):
            way = "small" if max(true) < min(others) else "large"
            yield Mistake(f"a cut-off: every {way} enough value is given as {shown}", remedy, forms)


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


def _absolute_error(wrong: Sequence[Evidence[Truth]]) -> Iterator[Mistake]:
    """The answers are a small distance off, as when a tail comes from a fit to the whole cdf."""
    if rules_of(wrong[0].truth)[wrong[0].output].kind not in ("p", "tail"):
        return

    def error(evidence: Evidence[Truth]) -> float:
        return float(min(abs(evidence.got - e.plain()) for e in evidence.right_answers().values()))

    errors = list(map(error, wrong))
    digitless = sum(off > 0.1 * abs(each.got) for off, each in zip(errors, wrong, strict=True))
    is_varied = len({each.got for each in wrong}) > len(wrong) / 2
    if (
        is_varied
        and digitless >= FEWEST
        and all(off < 1e-4 for off in errors)
        and max(errors) > 1e-13
    ):
        bound = 10.0 ** math.ceil(math.log10(max(errors)))
        words = (
            f"a small absolute error, as in an approximation good to about {rounded(bound)}, which "
            "leaves a small tail no digits"
        )
        remedy = (
            "A small absolute error is a large relative error in a small value. Look for an "
            "approximation, or a small constant, whose error does not shrink with the value."
        )
        yield Mistake(words, remedy, shown_by(lambda each: error(each) < 10 * bound))
