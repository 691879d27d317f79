"""Keeps output readable on a stream that is not UTF-8, such as a pipe or a file on Windows."""

import codecs
import io
from typing import Any

_SYMBOLS = {
    "−": "-", "·": "*", "×": "*", "²": "^2", "³": "^3", "½": "(1/2)", "√": "sqrt ", "±": "+/-",
    "≤": "<=", "≥": ">=", "≠": "!=", "∞": "inf", "…": "...",
}  # fmt: skip
_LETTERS = {"Σ": "sum ", "Γ": "Gamma", "λ": "lambda", "ν": "nu", "π": "pi", "χ": "chi"}


def _spell(error: Any) -> tuple[str, int]:
    """A symbol of our formulas in ASCII. Anything else is escaped, so that nothing is lost."""
    text, place = error.object, error.start
    before, after = text[:place][-1:], text[place + 1 : place + 2]
    in_a_word = any(c.isalpha() and not c.isascii() for c in (before, after))
    spelling = _SYMBOLS.get(text[place]) or (not in_a_word and _LETTERS.get(text[place]))
    if not spelling:
        return ascii(text[place])[1:-1], place + 1
    return spelling.rstrip() if after in "( " else spelling, place + 1


codecs.register_error("nr-port-spelled", _spell)


def spell_what_cannot_be_encoded(stream: object) -> None:
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="nr-port-spelled")
