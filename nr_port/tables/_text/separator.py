"""Detects which character separates the fields."""

import re
from contextlib import suppress

from nr_port.tables._layout.shape import Row, in_blocks, usual_width
from nr_port.tables._options import TableError, advice
from nr_port.tables._text.records import WHITESPACE, WIDE, records
from nr_port.tables._values.kinds import code_in, is_value, kind_of
from nr_port.tables._values.status import WITH_STATUS

# In order of preference: a comma is the likeliest to occur inside a value.
_CANDIDATES = ["\t", ";", "|", ",", WHITESPACE]
# An angle or a time with spaces between its parts, as catalogues of stars have them.
_SEXAGESIMAL = r"[-+]?\d{1,3} [0-5]\d [0-5]\d(?:\.\d+)?"
_SEXAGESIMAL_FIELD = re.compile(rf"(?:^|\t) *{_SEXAGESIMAL} *\t|\t *{_SEXAGESIMAL} *$")


def top_rows(lines: list[str], separator: str, first_line: int) -> list[Row]:
    """The sample's rows, with its comments split in the same way."""
    rows = []

    def add_comment(line: int, text: str) -> None:
        with suppress(TableError):
            for _, cells in records([text.strip().lstrip("#").strip()], separator, line):
                rows.append(Row(line, cells, True, text.strip()))

    # The sample may end inside a quoted field; a real fault is met again in the full read.
    with suppress(TableError):
        for line, cells in records(lines, separator, first_line, add_comment):
            rows.append(Row(line, cells, text=lines[line - first_line].rstrip("\n")))
    return rows


def detect_separator(lines: list[str], decimal: str | None) -> str:
    scores = {separator: _score(lines, separator) for separator in _CANDIDATES}
    best = max(_CANDIDATES, key=scores.__getitem__)
    if best == "," and scores[","] == scores[WHITESPACE] and scores[","][1] == 1:
        if not any(re.search(r",\d", line) for line in lines):
            return ","
        if decimal is None:
            raise TableError(
                "the numbers could be separated by commas, or by spaces with decimal commas",
                advice("for commas", sep=","),
                advice("for spaces", sep=WHITESPACE),
            )
        return WHITESPACE if decimal == "," else ","
    # Where no separator splits half of the rows cleanly, the best of them means little.
    is_weak = 2 * scores[best][0] < len(lines) and 0 < scores[best][1] < 0.5
    if (best == WHITESPACE or (best == "," and is_weak)) and _has_spaces_in_text(lines):
        return WIDE
    # With one column, any separator that does not occur will do.
    return best if scores[best][0] else "\t"


def with_tabs(text: str) -> str:
    """Lines whose columns are WIDE apart, as lines of a TSV file."""
    return "".join(
        "\t".join(re.split(r"\t\s*|\s\s+", line.strip())) + "\n" for line in text.split("\n")[:-1]
    )


def _has_spaces_in_text(lines: list[str]) -> bool:
    """Whether the rows of data differ in width, but only for names such as New York."""
    rows = [line for line in lines if line.strip() and not line.lstrip().startswith("#")]
    wide = [line.split("\t") for line in with_tabs("".join(rows)).split("\n")[:-1]]
    # The top quarter may be titles, so it counts only as far up as it looks like the rest.
    start = len(rows) // 4
    while start and len(wide[start - 1]) == len(wide[-1]) and any(map(is_value, wide[start - 1])):
        start -= 1
    rows, wide = rows[start:], wide[start:]
    is_ragged = len({len(line.split()) for line in rows}) > 1
    if not is_ragged or len(set(map(len, wide))) > 1 or len(wide[0]) < 2 or '"' in "".join(rows):
        return False
    # A cell such as "1 234" or "2.5 3.5" may be two columns.
    return all(re.search(r"[^\W\d]{2}", cell) for row in wide for cell in row if " " in cell)


def _score(lines: list[str], separator: str) -> tuple[int, float, bool]:
    """The rows that it splits cleanly and alike, the share of values, and if a comment fits."""
    top = top_rows(lines, separator, 1)
    rows = [row for row in top if row.filled and not row.is_comment]
    if not rows or (width := usual_width(rows)) < 2:
        return 0, 0, False
    rows = [row for row in in_blocks(rows) if len(row.cells) == width]
    cells = [cell for row in rows for cell in row.cells[:50] if cell.strip()]
    share = sum(map(_holds_a_value, cells)) / max(len(cells), 1)
    has_comment = any(row.is_comment and len(row.cells) == width for row in top)
    has_header = rows[0].values == 0 < rows[-1].values and _is_clean(rows[0], separator, False)
    clean = sum(_is_clean(row, separator, has_header or has_comment) for row in rows)
    # Text that holds the other separators makes every row unclean, under any separator.
    return 1 + (clean if share else 0), share, has_comment


def _holds_a_value(cell: str) -> bool:
    return (
        bool(kind_of(cell) or re.fullmatch(WITH_STATUS, cell.strip())) or code_in(cell) is not None
    )


def _is_clean(row: Row, separator: str, has_names: bool) -> bool:
    if separator == WHITESPACE and _SEXAGESIMAL_FIELD.search(row.text):
        return False
    return not any(_is_unsplit(cell.strip(), separator, has_names) for cell in row.cells[:50])


def _is_unsplit(cell: str, separator: str, has_names: bool) -> bool:
    """Whether the cell looks like several fields under another separator, as "5;2" does."""
    if is_value(cell) or re.fullmatch(_SEXAGESIMAL, cell):
        return False
    pieces = re.split(r"[\t;|,]" if separator == WHITESPACE else r"[\t;|]|,(?! )", cell)
    if len(pieces) > 1 and any(map(is_value, pieces)):
        return True
    # A row of names that fits shows that the spaces belong to the cells.
    words, apart = cell.split(), re.split(r"\s\s+", cell)
    is_several = len(words) > 1 and all(map(is_value, words))
    return not has_names and (is_several or (len(apart) > 1 and any(map(is_value, apart))))
