"""What lies between the names and the values: units, questions, rules and row names."""

import re

from nr_port.tables._layout.doubts import is_years_under_names
from nr_port.tables._layout.header_words import is_questions, is_units
from nr_port.tables._layout.shape import Row, Shape
from nr_port.tables._options import ReadOptions
from nr_port.tables._values.kinds import kind_of

MOST_ROWS_UNDER_A_HEADER = 4
_NAMES_A_ROW = re.compile(r"(?i)id|name|label|site|station|sample|country|state|city|region|town")


def rows_about_columns(under: list[Row], shape: Shape) -> int:
    """How many rows under the header hold units, questions or a rule."""
    count = 0
    for place, row in enumerate(under[:-1][:MOST_ROWS_UNDER_A_HEADER]):
        if place == count and is_years_under_names(row, under, shape):
            count = place + 1
            continue
        if shape.is_whole(row):
            break
        is_short = len(row.cells) < shape.needed and not row.values
        is_words = shape.is_words(_without_scales(row, shape)) or (
            not shape.sort(row)[0] and _asks(row, under[place + 1 :])
        )
        is_words = is_words and not _recurs(row, under[place + 1 :], shape)
        # Qualtrics ends its header with a row of identifiers.
        is_end = row.is_rule or row.words[0].startswith('{"ImportId"')
        is_dashes = set(row.words) == {"-"} and row.filled < shape.most_filled
        if is_end or (place == count and (is_words or is_dashes or (is_short and is_units(row)))):
            count = place + 1
    return count


def _without_scales(row: Row, shape: Shape) -> Row:
    """Among units, 1000 is a unit too, and so is one other number if words outnumber it."""
    values, strays = shape.sort(row)
    others = [value for value in values if not re.fullmatch(r"1?(\W?000)+", value)]
    if len(others) >= min(len(strays), 2):
        return row
    return Row(row.line, ["" if cell.strip() in values else cell for cell in row.cells])


def _asks(row: Row, below: list[Row]) -> bool:
    """Questions, or statements over columns of short answers that recur."""
    statements = 0
    for index, cell in enumerate(row.cells[:200]):
        answers = [other.cells[index] for other in below if other.cells[index : index + 1] > [""]]
        if len(set(answers)) < len(answers):
            statements += len(cell.split()) > max(3, *(len(answer.split()) for answer in answers))
    return statements > 1 or is_questions(row)


def _recurs(row: Row, below: list[Row], shape: Shape) -> bool:
    """Words that come again further down their columns are answers, and so data."""
    others = [other for other in below if other.values or not shape.kinds]
    places = [i for i, cell in enumerate(row.cells) if not shape.is_missing(cell)]
    again = [i for i in places if any(other.cells[i : i + 1] == [row.cells[i]] for other in others)]
    return 2 * len(again) >= len(places) or any(i in shape.kinds for i in again)


def lacks_row_names(header: Row, rows: list[Row], shape: Shape, options: ReadOptions) -> bool:
    """R's write.table gives its row names no heading."""
    if header.cells[0] == "#" or (len(rows[-1].cells) == len(header.cells) and rows[-1].values > 1):
        return False
    rows = rows[:-1] if len(rows) > 3 else rows  # the last may be a footer
    if {len(row.cells) for row in rows} != {len(header.cells) + 1}:
        return False
    if not any(row.cells[-1].strip() for row in rows):
        return False
    names = [row.cells[0] for row in rows]
    is_counting = all(name.strip().lstrip("0") == str(k) for k, name in enumerate(names, 1))
    is_quoted = all(row.text.startswith('"') for row in rows)
    # With commas, one field too many may be a decimal comma.
    has_commas = all(row.text.count(",") >= len(header.cells) for row in rows)
    is_clear = not has_commas or any(re.search(r"\d\.\d", c) for r in rows for c in r.cells[1:])
    is_distinct = len(set(names)) == len(names) and not _NAMES_A_ROW.fullmatch(header.cells[0])
    if options.header_row or (is_quoted and (is_counting or is_distinct or not has_commas)):
        return True
    return is_clear and (is_counting or (is_distinct and not any(map(kind_of, names))))
