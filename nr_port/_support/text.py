"""Plain-text output in which a user's names and labels stay text."""

import math
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

_KEPT_AT_EACH_END = 10


def printable(text: str) -> str:
    """Spell out control codes, so that they cannot move the cursor or reorder a line.

    The same is done for the two other characters that XML forbids.
    """
    if text.isprintable():
        return text
    hidden = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in hidden or c in "\ufffe\uffff" else c
        for c in text
    )


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(bool(unicodedata.combining(c)) for c in text)


def aligned(
    rows: Sequence[Sequence[str]], left: Sequence[int] = (0,), gap: str = "  "
) -> list[str]:
    """Lines with the columns lined up: to the left for those listed, else to the right."""
    rows = [[printable(cell) for cell in row] for row in rows]
    count = max(map(len, rows))
    widths = [max(_width(row[i]) for row in rows if i < len(row)) for i in range(count)]

    def padded(index: int, cell: str) -> str:
        padding = " " * (widths[index] - _width(cell))
        return cell + padding if index in left else padding + cell

    return [gap.join(padded(*cell) for cell in enumerate(row)).rstrip() for row in rows]


def shown_rows(count: int) -> list[int | None]:
    """The rows of a table to show. A long one is cut in the middle, at the None."""
    if count <= 2 * _KEPT_AT_EACH_END + 5:
        return list(range(count))
    return [*range(_KEPT_AT_EACH_END), None, *range(count - _KEPT_AT_EACH_END, count)]


def format_p(p: float, log10_p: float, digits: int = 4) -> str:
    """So many decimals, or one significant digit fewer of a small p, even one that underflowed."""
    if math.isnan(p):
        return "undefined"
    if p >= 0.001 and round(p, digits):
        return f"{p:.{digits}f}"
    shown = max(digits - 1, 1)
    if p > 1e-300 or log10_p == -math.inf:
        return f"{p:.{shown}g}" if p >= 0.0001 or p == 0 else f"{p:.{shown - 1}e}"
    return f"10^{log10_p:.2f}"


def place_in_file(file: str, line: int) -> str:
    """From a Python file's name without its ending, or from a name in angle brackets."""
    return f"{file}{'' if file.startswith('<') else '.py'}:{line}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("s" if count != 1 else "")


def joined(words: Sequence[str], conjunction: str = "and") -> str:
    """As in "a, b and c"."""
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def rounded(value: float, digits: int = 3) -> str:
    """Such as 0.25, 4,000, 1e-20 and 5e6."""
    text = repr(float(f"{value:.{digits}g}") + 0.0).removesuffix(".0")
    if value == 0 or not math.isfinite(value) or 1e-4 <= abs(float(text)) < 1e6:
        return f"{float(text):,}".removesuffix(".0")
    mantissa, _, exponent = f"{Decimal(text).normalize():e}".partition("e")
    return f"{mantissa}e{int(exponent)}"


def first_few(words: Sequence[str], most: int, separator: str = ", ") -> str:
    """As in "a, b and 5 more"."""
    shown = separator.join(words[:most])
    return f"{shown} and {len(words) - most:,} more" if len(words) > most else shown
