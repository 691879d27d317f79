"""Splits lines of text into records, given the separator."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from nr_port.tables._options import LONGEST_LINE, TableError

# Stands for any run of spaces and tabs.
WHITESPACE = " "
# Stands for two spaces or more, between columns whose text may hold single ones.
WIDE = "  "
SEPARATOR_NAMES = {
    "tab": "\t", "\\t": "\t", "space": WHITESPACE, "whitespace": WHITESPACE,
    "comma": ",", "semicolon": ";", "bar": "|", "wide": WIDE,
}  # fmt: skip

_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)", re.IGNORECASE)
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|([^ \t\n]+)')
END = "\0"

Record = tuple[int, list[str]]


def _ignore(line: int, text: str) -> None:
    pass


def records(
    lines: Iterable[str],
    separator: str,
    first_line: int,
    on_comment: Callable[[int, str], None] = _ignore,
) -> Iterator[Record]:
    """Each record that is not a comment, with the number of the line on which it starts."""
    split = _spaced_records if separator == WHITESPACE else _delimited_records
    return split(lines, separator, first_line, on_comment)


def csv_reader(lines: Iterable[str], separator: str) -> Any:
    csv.field_size_limit(LONGEST_LINE)
    # A quote that is never closed swallows the end mark, and so gives itself away.
    return csv.reader(chain(lines, [END]), delimiter=separator, skipinitialspace=True)


def _spaced_records(
    lines: Iterable[str], _: str, first_line: int, on_comment: Callable[[int, str], None]
) -> Iterator[Record]:
    for number, line in enumerate(lines, first_line):
        cells: list[str] = []
        for match in _WORD.finditer(line):
            if match[0].startswith("#") and not _SPREADSHEET_ERROR.fullmatch(match[0]):
                if not cells:
                    on_comment(number, line)
                break
            cells.append(match[2] or match[1].replace('""', '"'))
        yield number, cells


def _delimited_records(
    lines: Iterable[str], separator: str, first_line: int, on_comment: Callable[[int, str], None]
) -> Iterator[Record]:
    finished = 0  # the lines that complete records have used

    def is_comment(line: str) -> bool:
        # "#1 seed,4" and "#N/A,4" are data.
        is_lone_cell = separator not in line and not _SPREADSHEET_ERROR.match(line)
        return is_lone_cell or bool(re.match(r"#+ ", line))

    def without_comments() -> Iterator[str]:
        for used, line in enumerate(lines):
            if used == finished and (text := line.lstrip(" "))[:1] == "#" and is_comment(text):
                on_comment(first_line + used, line)
                line = "\n"
            yield line

    reader = csv_reader(without_comments(), separator)
    try:
        for cells in reader:
            if cells and cells[-1].endswith(END):
                if cells == [END]:
                    return
                break
            if reader.line_num > finished + 1 and _is_several_rows(cells, separator):
                raise TableError(
                    f"a stray quote on line {first_line + finished} swallows the rows down to "
                    f"line {first_line + reader.line_num - 1}; remove it"
                )
            yield first_line + finished, cells
            finished = reader.line_num
    except csv.Error:
        raise TableError(
            f"line {first_line + finished} opens a quote that runs on for over "
            f"{LONGEST_LINE:,} characters"
        ) from None
    raise TableError(f"line {first_line + finished} opens a quote that is never closed")


def _is_several_rows(cells: list[str], separator: str) -> bool:
    """Whether each line of a record would, but for the quotes, be a whole row of its own."""
    lines = separator.join(cells).split("\n")
    return len(cells) > 1 and {line.count(separator) for line in lines} == {len(cells) - 1}
