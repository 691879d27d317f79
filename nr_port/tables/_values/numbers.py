"""Numbers as people write them.

A cell's shape is its text with every digit turned into 9. A column of a million cells has
only a few shapes, so each shape is examined once and the cells are then converted in bulk.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._bulk import JOINER, plain_numbers

_CURRENCIES = "$€£¥₹₩₽¢"
_SPACES = " \t\xa0\u2009\u202f"
_MINUSES = "−–－"
_FULL_WIDTH = re.compile(r"(?<![^\0])[-+.,０-９．，－＋％ ]+(?![^\0])")
_DIGITS_TO_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_PLAIN = {"d": "e", "D": "e", "%": "e-2", "(": "-"} | dict.fromkeys(_MINUSES, "-")
_DROPPED = dict.fromkeys(_CURRENCIES + _SPACES + "'’)+", "")
# One ASCII character for each class, and ~ for another minus: wider sets are slow to compile.
_CLASSES = str.maketrans(
    {"~": "?", "’": "'"}
    | dict.fromkeys(_CURRENCIES, "$")
    | dict.fromkeys(_SPACES, " ")
    | dict.fromkeys(_MINUSES, "~")
)


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    gap, sign, currency = " *", "[-+~]", r"(?: *\$ *)"
    # The middle form is India's 12,34,567.
    whole = rf"(?:9+|9{{1,2}}(?:[{group}]99)+[{group}]999|9{{1,3}}(?:[{group}' ]999)+)"
    digits = rf"(?:{whole}(?:[{decimal}]9*)?|[{decimal}]9+)"
    amount = rf"(?:{currency}{digits}|{digits}(?:{currency}|{gap}%|[eEdD]{sign}?9+)?)"
    fortran = rf"{sign}?9?[{decimal}]9{{4,}}[-+]999"  # a three-digit exponent has no letter
    signed = rf"{sign}?{amount}|{currency}{sign}{digits}|{sign}?(?i:inf|infinity)"
    ledger = rf"{whole}[{decimal}]9+-"  # a bare 65- is likelier to be a range
    return re.compile(rf"{signed}|{fortran}|{ledger}|\({amount}\)|{currency}\({digits}\)")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


class NumberShape(NamedTuple):
    # The decimal marks under which it is a number: both for 999 and for 9,999.
    marks: frozenset[str]
    is_integer: bool
    unit: str


def narrowed(chunk: str) -> str:
    """With ordinary digits in the cells that are numbers in East Asian full-width ones."""
    if chunk.isascii():
        return chunk
    return _FULL_WIDTH.sub(lambda cell: unicodedata.normalize("NFKC", cell[0]), chunk)


def shape_of(text: str) -> str:
    return text.encode(errors="replace").translate(_DIGITS_TO_NINES).decode()


def count_shapes(chunk: str) -> Counter[str]:
    return Counter(shape_of(chunk).split(JOINER))


@lru_cache(4096)
def number_shape(shape: str) -> NumberShape | None:
    shape = shape.strip()
    classes = shape.translate(_CLASSES)
    marks = frozenset(mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(classes))
    if not marks:
        return None
    unit = next((sign for sign in _CURRENCIES + "%" if sign in shape), "")
    return NumberShape(marks, not re.search("[a-zA-Z%]", shape), unit)


def is_number(text: str) -> bool:
    return number_shape(shape_of(text)) is not None


def marks_shown(chunks: Iterable[str], shapes: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    numbers = filter(None, map(number_shape, shapes))
    shown = {mark for number in numbers if len(number.marks) == 1 for mark in number.marks}
    # 0,125 has the shape of 1,250, but no thousands begin with 0.
    return shown or {m for chunk in chunks for m in re.findall(r"(?<![\d.,])0([.,])\d", chunk)}


def to_numbers(chunks: list[str], shapes: Iterable[str], decimal: str) -> Array:
    """Convert cells that are known to be numbers. Integers stay exact."""
    group = "," if decimal == "." else "."
    changes = _PLAIN | _DROPPED | {group: "", decimal: "."}
    used = set("".join(shapes))
    changes = {old: new for old, new in changes.items() if old in used and old != new}
    changes |= {space: "" for space in used if space.isspace()}
    integers = all(decimal not in s and (n := number_shape(s)) and n.is_integer for s in shapes)
    has_bare_exponent = any(re.search("9[-+]999", shape) for shape in shapes)
    has_minus_behind = any(shape.strip().endswith("-") for shape in shapes)
    parts = []
    for chunk in chunks:
        if has_minus_behind:
            chunk = re.sub(r"(?<![^\0])([^\0]+)-\s*(?![^\0])", r"-\1", chunk)
        if has_bare_exponent:
            chunk = re.sub(r"(?<=\d)(?=[-+])", "e", chunk)
        for old, new in changes.items():
            chunk = chunk.replace(old, new)
        parts.append(_converted(chunk, integers))
    if any(part.dtype == object for part in parts):
        parts = [part.astype(object) for part in parts]
    return np.concatenate(parts)


def _converted(chunk: str, integers: bool) -> Array:
    plain = plain_numbers(chunk)
    if plain and not plain.others:
        values = plain.values
    else:
        values = np.array(list(map(float, chunk.split(JOINER))))
    large = np.flatnonzero((np.abs(values) >= 2**53) & np.isfinite(values))
    cells = chunk.split(JOINER) if len(large) else []
    exact = {i: int(cells[i]) for i in large if cells[i].lstrip("+-").isdigit()}
    if not exact:
        return values.astype(np.int64) if integers and np.isfinite(values).all() else values
    values = values.astype(object)
    values[list(exact)] = np.array(list(exact.values()), object)
    fits = integers and values.min() >= -(2**63) and values.max() < 2**63
    return values.astype(np.int64) if fits else values
