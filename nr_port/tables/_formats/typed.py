"""Reads values that were typed on the command line. Once split, they are cells like any file's."""

import csv
import re
from contextlib import suppress
from itertools import permutations, zip_longest

from nr_port.tables._grid import table_of
from nr_port.tables._layout.shape import Row
from nr_port.tables._options import ReadOptions, TableError, advice, quoted
from nr_port.tables._table import Origin, Table
from nr_port.tables._values.kinds import kind_of, missing_words
from nr_port.tables._values.numbers import is_number, number_shape, shape_of

_DECIMALS = {".": "decimals after a point", ",": "decimals after a comma"}
_BRACKETS = re.compile(r"(?s)\s*c?[(\[{]([^()\[\]{}]*)[)\]}]\s*")


def read_lists(lists: dict[str, str], are_paired: bool, options: ReadOptions) -> Table:
    """A column for each list. A blank is a missing value, wherever it stands."""
    try:
        columns = [_cells(text, options) for text in lists.values()]
    except TableError:
        if not (are_paired and (columns := _unevenly_spaced(list(lists.values()), options))):
            raise
    if not all(map(any, columns)):
        raise TableError("no values are given; type them as in --x 1,2,3")
    shorter, longer = min(columns, key=len), max(columns, key=len)
    # A list may end with its separator, as a pasted column ends with a line break.
    is_only_ended = len(longer) == len(shorter) + 1 and shorter[-1] and not longer[-1]
    if are_paired and len(shorter) < len(longer) and not is_only_ended:
        x, y = map(len, columns)
        blanks = "" if all(map(all, columns)) else ", counting blanks"
        raise TableError(f"--x has {x} values and --y has {y}{blanks}, but each x needs its y")
    rows = [list(lists), *map(list, zip_longest(*columns, fillvalue=""))]
    return _table(rows, 0, " ".join(lists.values()), options)


def _unevenly_spaced(texts: list[str], options: ReadOptions) -> list[list[str]]:
    """A list such as "1, 2,3, 4" is clear after all if its partner has as many values as that."""
    for unclear, partner in permutations(texts, 2):
        with suppress(TableError):
            cells = {partner: _cells(partner, options), unclear: _split(unclear, ",")}
            if "," in unclear and len(cells[unclear]) == len(cells[partner]):
                return [cells[text] for text in texts]
    return []


def read_rows(text: str, options: ReadOptions) -> Table:
    """Rows that end in semicolons or line breaks, or stand in brackets."""
    lines = (re.sub(r"[\[\]]", "", line) for line in re.split(r"[;\n]|\],?\s*\[", text))
    rows = [_cells(line.rstrip(", \r"), options) for line in lines if line.strip()]
    if len(rows) < 2 or len(set(map(len, rows))) > 1:
        raise TableError(
            f'{text!r} is neither a file nor rows of one length, as in "21,9;12,18" with the quotes'
        )
    has_names = options.header or not any(map(kind_of, rows[0]))
    names = [] if has_names else [[f"column {k + 1}" for k in range(len(rows[0]))]]
    return _table(names + rows, 1 - len(names), text.replace(";", "\n"), options)


def _table(cells: list[list[str]], first: int, text: str, options: ReadOptions) -> Table:
    """Names that were not typed are row 0, so that messages count what was."""
    if first == 0 and options.header is not None:
        raise TableError("--header and --no-header do not apply, as these columns have names")
    notes, are_commas_separators = [], not any("," in cell for row in cells for cell in row)
    if are_commas_separators and not options.sep:
        if options.decimal == "," and re.search(r"\d,\d", text):
            cause = "commas cannot both separate the values and mark decimals; put ; between values"
            raise TableError(cause, advice("if they only separate", sep=","))
        if thousands := re.search(r"(?<![\d.])[1-9]\d{0,2},0\d\d(?!\d)", text):
            notes.append(f"{thousands[0]} is read as two values; if it is one, leave its comma out")
    # As in a file, the separator tells which decimal mark is likely.
    mark = ";" if ";" in text else "," if are_commas_separators and "," in text else "\t"
    rows = [Row(line, row) for line, row in enumerate(cells, first) if any(row)]
    rows = [row for row in rows if not 0 < row.line <= options.skip]
    return table_of(rows, Origin("typed", separator=options.sep or mark), options, notes)


def _cells(text: str, options: ReadOptions) -> list[str]:
    """The strongest mark separates: a semicolon, a comma with a space, a line, a space, a comma."""
    text = re.sub(r"\r\n?", "\n", text).replace("\0", "<NUL>")
    text = bracketed[1].strip() if (bracketed := _BRACKETS.fullmatch(text)) else text
    bare = re.sub(r'"[^"]*"', "0", text)
    if options.sep or ";" in bare:
        return _split(text, options.sep or ";")
    if re.search(r",\s|\s,", bare.strip()):
        cells = [cell.strip(" \n,") for cell in re.split(r",\s", text)]
        return cells if _are_whole(cells, ",", options) else _split(text, ",")
    if re.search(r"\t|\n.*\n|.\n.", bare):
        cells = _split(text, "\t")
        if any(_is_a_list(cell.split(","), options) and not kind_of(cell) for cell in cells):
            return _split(text, ",")
        is_wrapped = any(_is_a_list(cell.split(" "), options) for cell in cells)
        return cells if not is_wrapped or _are_whole(cells, " ", options) else _split(text, " ")
    # Answers and dates may hold spaces of their own.
    are_phrases = re.search(r"[^\W\d],|,[^\W\d]", bare) or kind_of(bare.split(",")[0]) == "date"
    is_spaced = re.search(r"\S\s+\S", bare) and not (are_phrases and "," in bare)
    return _split(text, " " if is_spaced else ",")


def _split(text: str, separator: str) -> list[str]:
    """A line break separates too, unless it only follows the separator."""
    text = text if separator == "\t" else text.strip()
    if separator.isspace() and separator != "\t":
        # Spaces that do not break hold a number together, unless there are no others.
        spaces = r"[ \t\n]+" if re.search(r"[ \t\n]", text) else r"\s+"
        text, separator = re.sub(spaces, " ", text), " "
    ending = r"\n" if separator.isspace() else rf"(?:{re.escape(separator)} *)?\n"
    line = re.sub(ending, lambda _: separator, text)
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise TableError(f"the values cannot be told apart: {error}") from None
    return [cell.strip() for cell in cells] or [""]


def _is_a_list(parts: list[str], options: ReadOptions) -> bool:
    missing = missing_words(options)
    return len(parts) > 1 and all(is_number(part) or part.casefold() in missing for part in parts)


def _are_whole(cells: list[str], mark: str, options: ReadOptions) -> bool:
    """Whether cells such as 1,200 are one number each. If they can be, --decimal must say so."""
    crowded = [cell for cell in cells if mark in cell]
    shapes = [number_shape(shape_of(cell)) for cell in crowded]
    fitting = [each for each in ".," if all(shape and each in shape.marks for shape in shapes)]
    if not crowded or not fitting or options.decimal:
        return options.decimal in fitting and any(crowded)
    ways = [advice(f"if it is one, with {_DECIMALS[each]}", decimal=each) for each in fitting]
    cause = f"{quoted(crowded[0])} could be one value or several"
    raise TableError(cause, *ways, advice("if it is several", sep=mark))
