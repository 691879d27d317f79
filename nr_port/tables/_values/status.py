"""Reads the status letters that Eurostat writes after a number: "74794 e" is an estimate."""

import re
from collections import Counter

# Several letters come in the order of the alphabet. A colon stands for no value.
WITH_STATUS = r"(?:-?[0-9](?:[0-9.,]| [0-9]{3})*|:) (?!in\b)(?=[a-z])b?c?d?e?f?i?n?p?r?s?u?z?"
_CELL = re.compile(rf"(?<![^\0]) *({WITH_STATUS}|: ?(?:m|@C)?) *(?![^\0])")
# With no bare number beside them, these letters are likelier to be units, or to name seats.
_LIKE_UNITS = {"s", "ns", "ps", "d", "c", "f"}


def without_status(chunks: list[str]) -> tuple[list[str], Counter[str]]:
    """Strip the status letters from these chunks of cells, and count how often each was met.

    A number is left bare, and a colon leaves its cell empty.
    """
    marks: Counter[str] = Counter()

    def bare(cell: re.Match[str]) -> str:
        number, _, letters = cell[1].rpartition(" ")
        is_absent = cell[1].startswith(":")
        marks[":" if is_absent else letters] += 1
        return "" if is_absent else number

    return [_CELL.sub(bare, chunk) for chunk in chunks], marks


def are_status(marks: Counter[str], has_bare_numbers: bool) -> bool:
    """Whether a column's marks are status letters, and not units or names."""
    return has_bare_numbers or not marks.keys() & _LIKE_UNITS
