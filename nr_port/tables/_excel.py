"""Reads a sheet of an Excel workbook. Its cells then follow the rules for text files."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import IO, Any

from nr_port.tables._batches import Rows
from nr_port.tables._grid import gather
from nr_port.tables._layout import Row, find_layout
from nr_port.tables._libraries import reading
from nr_port.tables._options import MOST_BYTES, ReadOptions, TableError, listing, quoted
from nr_port.tables._table import Table

Values = Iterable[Iterable[Any]]


def read_xlsx(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an Excel workbook"):
        with zipfile.ZipFile(file) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise TableError(
                    "the file is a zip archive, but not .xlsx; save it as .xlsx or CSV"
                )
            if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
                raise TableError(f"the workbook unpacks to more than {MOST_BYTES // 2**30} GiB")
        # Not through pandas, which turns #DIV/0! into a missing value.
        import openpyxl

        values = openpyxl.load_workbook(file, read_only=True, data_only=True)

        def rows(name: str) -> Values:
            sheet = values[name]
            sheet.reset_dimensions()  # some programs record a wrong size
            blanks = set()
            for row in sheet.iter_rows():
                blanks |= {c.coordinate for c in row if c.value is None and _is_stored(c)}
                yield [cell.value for cell in row]
            if blanks:
                formulas = openpyxl.load_workbook(file, read_only=True)[name]
                formulas.reset_dimensions()
                _check_calculated(formulas, blanks)

        return _read_sheet([sheet.title for sheet in values.worksheets], rows, options)


def _is_stored(cell: Any) -> bool:
    return hasattr(cell, "coordinate") and cell.data_type == "n"


def _check_calculated(formulas: Any, blanks: set[str]) -> None:
    for row in formulas.iter_rows():
        for cell in row:
            if cell.data_type == "f" and cell.coordinate in blanks:
                raise TableError(
                    f"cell {cell.coordinate} is a formula with no saved value; "
                    "open the workbook in a spreadsheet program and save it"
                )


def read_xls(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an Excel workbook"):
        import xlrd

        book = xlrd.open_workbook(file_contents=file.read(), logfile=io.StringIO())

        def value(cell: Any) -> Any:
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
            if cell.ctype == xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

        def rows(name: str) -> Values:
            return (map(value, row) for row in book.sheet_by_name(name).get_rows())

        return _read_sheet(book.sheet_names(), rows, options)


def _read_sheet(names: list[str], rows: Callable[[str], Values], options: ReadOptions) -> Table:
    def filled_rows(name: str) -> Iterator[Row]:
        for number, values in enumerate(rows(name), 1):
            row = Row(number, [_as_text(value, options.decimal or ".") for value in values])
            if row.filled and number > options.skip:
                yield row

    if options.sheet is None:
        chosen = [name for name in names if any(islice(filled_rows(name), 1))]
    else:
        chosen = [name for name in names if name.casefold() == options.sheet.casefold()]
        chosen = chosen or [name for i, name in enumerate(names, 1) if str(i) == options.sheet]
        if not chosen:
            raise TableError(f"no sheet {quoted(options.sheet)}; the sheets are {listing(names)}")
    if len(chosen) > 1:
        raise TableError(f"several sheets have data: {listing(chosen)}; choose one with --sheet")
    if not chosen:
        raise TableError("the workbook is empty")

    sheet = list(filled_rows(chosen[0]))
    width = max((len(row.cells) for row in sheet), default=0)
    for row in sheet:
        row.cells.extend([""] * (width - len(row.cells)))
    notes: list[str] = []
    layout = find_layout(sheet[:200], options, notes)
    batch = Rows([row.line for row in sheet], [row.cells for row in sheet])
    return gather([batch], layout, options, notes, line_word="row")


def _as_text(value: Any, decimal: str) -> str:
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 2**53:
            return str(int(value))
        # A stored 1.234 is not in doubt, so keep it from looking like thousands.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value)).replace(".", decimal)
    if isinstance(value, datetime.date):
        return value.isoformat()
    return "" if value is None else str(value).replace("\0", "")
