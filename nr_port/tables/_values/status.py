"""Status letters, as Eurostat writes them after a number: "74794 e" is an estimate."""

import re
from collections import Counter

# Several letters come in the order of the alphabet. A colon stands for no value.
WITH_STATUS = r"(?:-?[0-9](?:[0-9.,]| [0-9]{3})*|:) (?!in\b)(?=[a-z])b?c?d?e?f?i?n?p?r?s?u?z?"
_CELL = re.compile(rf"(?<![^\0]) *({WITH_STATUS}|: ?(?:m|@C)?) *(?![^\0])")
# With no bare number beside them, these are likelier to be units, or the letters of seats.
_LIKE_UNITS = {"s", "ns", "ps", "d", "c", "f"}


def without_status(chunks: list[str]) -> tuple[list[str], Counter[str]]:
    """The chunks with bare numbers and empty cells instead, and how often each mark was met."""
    marks: Counter[str] = Counter()

    def bare(cell: re.Match[str]) -> str:
        number, _, letters = cell[1].rpartition(" ")
        is_absent = cell[1].startswith(":")
        marks[":" if is_absent else letters] += 1
        return "" if is_absent else number

    return [_CELL.sub(bare, chunk) for chunk in chunks], marks


def are_status(marks: Counter[str], has_bare_numbers: bool) -> bool:
    return has_bare_numbers or not marks.keys() & _LIKE_UNITS
