"""Spots values that may be codes for "missing". They are reported, and never dropped by guess."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from nr_port._support.command_line import quote_argument
from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._options import quoted
from nr_port.tables._table import Table

_MISSING = (
    r"missing|no.?data|not available|unavailable|fill.?value|\bnull\b|\bblank\b|bad.?value|\bn/?a\b"
    r"|undefined|unknown|invalid|fehl(wert|end)|manquant|faltante|sin datos?|no (measure|observ)"
    r"|not (measured|recorded|observed|reported)"
)
_NO_ANSWER = re.compile(
    rf"{_MISSING}|refus|declined|do(n.?t|es ?n.?t|(es)? not) (know|apply)|inapplicable|skipped"
    r"|not (applicable|asked|stated|ascertained|in universe|answered)|no (answer|response|reply)"
    r"|\b(dk|nap|iap|niu)\b|prefer not|can.?t (say|choose)|non.?response|wei(ß|ss) nicht"
    r"|keine angabe|ne sait pas|no sabe",
    re.IGNORECASE,
)
# What may stand between "missing" and a number that does not look like a code.
_LINK = re.compile(
    r"(?:[\W\d_]|(?:values?|data|are|is|as|by|to|with|for|an?|the|set|given|shown|or|and|s"
    r"|(?:code|mark|denote|indicate|mean|represent|flagg?|record|enter)(?:e?d|s)?)\b)*+",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(?<![\w.])-?\d{1,40}(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\w%]|\.\d)")
# -99.99, 999.9, 9998, -888, 1e20 and netCDF's fill value; and the ends of the integer types.
_CODE = re.compile(
    r"-?(9+\.9+[78]?|0\.99+|9+[5-9]|7{2,}|8{2,}|6{3,})|-[1-9]|[789]"
    r"|-?(1e\+[2-9]\d|9\.9+\d*e\+\d+|3276[78]|214748364[78]|65535|3\.40\d*e\+38)"
)
_MOST_AT_AN_END = 4


def missing_code_notes(table: Table, column: Column, rows: Array) -> list[str]:
    if column.kind != "number" or column.values.dtype == object:
        return []
    values, counts = _tally(column.values[rows & ~column.missing])
    reasons = dict(_by_position(column, values, counts))
    reasons |= dict(_by_comment(table, column, values))
    for code, label in column.labels.items():
        if _NO_ANSWER.search(label) and column.meaning != "ordered" and code in values:
            reasons[code] = f"labelled {quoted(label)}"
    if not reasons:
        return []
    seen, flags = [], []
    for code in sorted(reasons)[:8]:
        text = column.written(code)
        seen.append(f"{text} in {counted(int(counts[values == code][0]), 'row')}, {reasons[code]}")
        # A small code is likely to be a true value in some other column.
        own = f"{column.name}=" if -9 <= code < 999 or (code % 1 and code > 0) else ""
        flags.append(f"--na {quote_argument(own + text)}")
    return [
        f"column {quoted(column.name)} has {'; and '.join(seen)}; such a value counts as data, "
        f"so if it means missing, give {' '.join(flags)}"
    ]


def _tally(values: Array) -> tuple[Array, Array]:
    """As np.unique with counts, but quicker on a long column, since it sorts in place."""
    values.sort()
    is_edge = np.ones(len(values) + 1, bool)
    np.not_equal(values[1:], values[:-1], out=is_edge[1:-1])
    return values[is_edge[:-1]], np.diff(np.flatnonzero(is_edge))


def _by_comment(table: Table, column: Column, values: Array) -> Iterator[tuple[Any, str]]:
    """Numbers that stand close to a word for "missing"."""
    origin = table.origin
    texts = {f"{origin.line_word} {line}": text for line, text in origin.margins.items()}
    for place, text in (texts | {"its label": f"{column.name} {column.description}"}).items():
        for word in re.finditer(_MISSING, text[:2000], re.IGNORECASE):
            if _is_a_field(word):
                continue
            for number in _NUMBER.finditer(text[:2000]):
                between = text[min(word.end(), number.end()) : max(word.start(), number.start())]
                with np.errstate(over="ignore"):
                    code = float(column.stored(number[0]))
                is_code = abs(code) >= 9 and _CODE.fullmatch(column.written(code))
                is_near = len(between) <= 60 and (is_code or _LINK.fullmatch(between))
                is_year = code % 1 == 0 and 1500 < code < 2200
                if is_near and not is_year and code in values:
                    yield code, f"which {place} calls missing"


def _is_a_field(word: re.Match[str]) -> bool:
    """Whether it is one value in a record, as in "Elm,NA,-7,48.3", and so explains nothing."""
    before, after = word.string[: word.start()], word.string[word.end() :]
    is_inner = re.search(r"\w", before) and not re.search(r"[=:(]\W*$", before)
    is_stand_in = word[0].casefold() in ("na", "n/a", "null", "unknown", "undefined")
    explains = re.match(r"\s*[=:(]| [a-z]+\b", after) or re.search(r"\b(is|as|for|means) $", before)
    return bool(is_inner and is_stand_in and not explains) and len(_NUMBER.findall(word.string)) > 1


def _by_position(column: Column, values: Array, counts: Array) -> Iterator[tuple[Any, str]]:
    """Values with the look of a code, that stand apart from the rest or pile up."""

    def codes_at(places: range) -> int:
        looks = (_CODE.fullmatch(column.written(values[i].item())) for i in places)
        return next((count for count, look in enumerate(looks) if not look), len(places))

    most = min(_MOST_AT_AN_END, len(values) - 2)
    lows, highs = codes_at(range(most)), codes_at(range(-1, -most - 1, -1))
    found: set[int] = set()
    # A code at one end would hide the gap at the other, so try with and without each.
    for low in range(lows + 1):
        for high in range(highs + 1):
            rest = slice(low, len(values) - high)
            if len(values[rest]) > 1:
                ends = [(low - 1, range(low)), (rest.stop, range(rest.stop, len(values)))]
                ends = [end for end in ends if end[1]]
                if all(_is_apart(values, counts, nearest, rest) for nearest, _ in ends):
                    found.update(place for _, places in ends for place in places)
    others = np.delete(values, list(found)) if found else values
    for place in found if len(others) else ():
        span = " to ".join(map(column.written, others[[0, -1]].tolist()))
        yield values[place].item(), f"apart from its other values ({span})"

    # Within a wide range, a code shows only by being commoner than any other value.
    if len(values) > 4 and (place := int(counts.argmax())) not in found:
        is_long = re.fullmatch(
            r"-9{3,}|9{4,}|-?9{2,}\.99+|-9{2,}\.9", column.written(values[place].item())
        )
        if is_long and counts[place] >= 2 * np.sort(counts)[-2]:
            yield values[place].item(), "more often than any other value"


def _is_apart(values: Array, counts: Array, place: int, rest: slice) -> bool:
    code, low, high = float(values[place]), float(values[rest][0]), float(values[rest][-1])
    gap, span = max(low - code, code - high), high - low
    step = span / (len(values[rest]) - 1)
    is_repeated = counts[place] > 1
    if code < 0 <= low and (code <= -9 or code % 1):
        return True
    if code < 0 <= low:
        # A small negative number may just be the next step down.
        is_rare = 4 * counts[: place + 1].sum() <= counts.sum()
        is_clear = gap > step or (len(values[rest]) > 4 and high > 5 and place == 0)
        return bool(is_repeated and (gap > span / 2 or is_rare) and is_clear)
    if abs(code) < 10 and code % 1 == 0:  # as 9 beside answers from 1 to 5
        return bool(is_repeated) and step == 1 and gap >= 2
    is_pile = counts[place] > max(2, 2 * counts[rest][-1 if code > high else 0]) and gap > 3 * step
    # 88 or 97 is a likelier true value than 999 or 99.99 is.
    is_plain = abs(code) < 100 and code % 1 == 0 and not is_repeated
    return (gap > span * (2 if is_plain else 0.5) and gap > 4 * step) or bool(is_pile)
