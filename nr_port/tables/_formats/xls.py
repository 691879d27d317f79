"""Reads a workbook of Excel 2003 or earlier, with xlrd."""

import datetime
import io
import struct
from collections.abc import Iterator
from typing import IO, Any

from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.sheets import Marks, is_duration, read_sheet
from nr_port.tables._options import ReadOptions
from nr_port.tables._table import Table

_FORMULA, _END_OF_PART, _SHEET = 0x06, 0x0A, 0x85
_EMPTY_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def read_xls(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an Excel workbook"):
        import xlrd.compdoc

        content, log = file.read(), io.StringIO()
        book = xlrd.open_workbook(
            file_contents=content, logfile=log, formatting_info=True, on_demand=True
        )

        def value(cell: Any) -> Any:
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
            if cell.ctype == xlrd.XL_CELL_DATE:
                shown = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
                if is_duration(cell.value, shown or ""):
                    return datetime.timedelta(cell.value)
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

        def rows(name: str) -> Iterator[tuple[int, Iterator[Any]]]:
            return enumerate((map(value, row) for row in book.sheet_by_name(name).get_rows()), 1)

        def marks(name: str) -> Marks:
            sheet = book.sheet_by_name(name)
            found = Marks({row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden})
            for top, bottom, left, right in sheet.merged_cells:
                found.merged.append((range(top + 1, bottom + 1), range(left + 1, right + 1)))
            # xlrd gives a formula's result without saying that it is one, so look at the records.
            named = xlrd.compdoc.CompDoc(content, logfile=log).get_named_stream
            stream = named("Workbook") or named("Book")
            formulas = list(_formulas(stream, book.sheet_names().index(name)))
            # A formula may rightly give "", but xlwt saves that for every one.
            if all(is_blank for _, _, is_blank in formulas):
                for row, column, _ in formulas:
                    found.uncalculated(row + 1, column + 1)
            return found

        return read_sheet("Excel (.xls)", book.sheet_names(), rows, marks, options)


def _records(stream: bytes, place: int, wanted: int) -> Iterator[bytes]:
    """Those of one kind, in the part of the workbook that starts at that place."""
    while place + 4 <= len(stream):
        code, size = struct.unpack_from("<HH", stream, place)
        if code == _END_OF_PART:
            return
        if code == wanted:
            yield stream[place + 4 : place + 4 + size]
        place += 4 + size


def _formulas(stream: bytes, sheet: int) -> Iterator[tuple[int, int, bool]]:
    """Each formula's row and column, and whether it has no result and no place in a calculation."""
    sheets = (struct.unpack_from("<IxB", record) for record in _records(stream, 0, _SHEET))
    starts = [start for start, kind in sheets if kind == 0]  # the others are charts and macros
    for record in _records(stream, starts[sheet], _FORMULA) if starts else ():
        if len(record) >= 20:
            row, column, result, chain = struct.unpack_from("<HH2x8s2xI", record)
            yield row, column, result == _EMPTY_RESULT and chain == 0
