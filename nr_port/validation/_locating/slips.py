"""The slips that people make in typing a number, and the words that they confuse."""

import re
from collections.abc import Iterator

OPERATORS = "+", "-", "*", "/", "**", "//", "%"
ASSIGNMENTS = "=", "+=", "-=", "*=", "/="
COMPARISONS = "<", "<=", ">", ">=", "==", "!="
_CONFUSED = [
    "min max", "minimum maximum", "argmin argmax", "floor ceil round int", "any all", "sum mean",
    "log log10 log2 log1p", "exp expm1", "erf erfc", "sf cdf", "gamma lgamma", "gamma gammaln",
    "sin cos", "tanh atanh", "tanh arctanh", "std var", "sort argsort", "sum cumsum",
    "gammainc gammaincc", "bisect_left bisect_right", "zeros ones",
]  # fmt: skip
_NUMBER = re.compile(r"([0-9]*\.?[0-9]*)(?:([eE])([-+]?[0-9]+))?")
_MOST_EXPONENT_STEPS, _FOR_TINY_NUMBERS = 12, (-30, -300)


def are_akin(symbol: str, other: str) -> bool:
    """Whether one of these operators is often written for the other."""
    pair = {symbol, other}
    if pair & {"%", "//"}:
        return pair <= {"%", "//", "/"}
    return pair == {"==", "!="} or not pair & {"==", "!="}


def confused_with(name: str) -> list[str]:
    groups = (group.split() for group in _CONFUSED)
    return [other for group in groups if name in group for other in group if other != name]


def near_numbers(text: str, value: float) -> Iterator[str]:
    """Off by one, by a factor of two or by a power of ten, and written in the same way."""
    point = "" if isinstance(value, int) else "." if text.endswith(".") else ".0"
    if value == int(value) and value < 1e6:
        whole = int(value)
        others = [whole + 1, whole - 1, whole + 2, whole - 2, 2 * whole, 0, 1]
        others += [whole // 2] if whole % 2 == 0 else []
        others += [whole * 10**k for k in (1, 2, 3)] if whole >= 10 else []
        yield from (f"{other}{point}" for other in others if other >= 0)
        yield from ["0.5"] if whole in (1, 2) else []
    elif len(text) < 6 and "e" not in text.lower():
        yield from (repr(round(n, 9)) for n in (2 * value, value / 2, value + 1, 0.0, 1.0, 2.0))
    parts = _NUMBER.fullmatch(text)
    if parts and parts[2]:
        exponent = int(parts[3])
        steps = (sign * k for k in range(1, _MOST_EXPONENT_STEPS + 1) for sign in (-1, 1))
        for other in (-exponent, *(exponent + step for step in steps), *_FOR_TINY_NUMBERS):
            yield f"{parts[1]}{parts[2]}{other}"


def mistyped_numbers(text: str) -> Iterator[str]:
    """With one digit wrong, missing or added, or with two neighbours exchanged."""
    if not (parts := _NUMBER.fullmatch(text)):
        return
    digits, ending = parts[1], text[len(parts[1]) :]
    others = []
    for k, digit in enumerate(digits):
        before, after = digits[:k], digits[k + 1 :]
        others += [before + after[:1] + digit + after[1:], before + after]
        others += [before + other + after for other in "0123456789" if digit != "."]
    others += [
        digits[:k] + new + digits[k:] for k in range(len(digits) + 1) for new in "0123456789"
    ]
    is_number = re.compile(r"(0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+").fullmatch
    yield from (other + ending for other in others if is_number(other))
