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

_FORMULA, _END_OF_SHEET = 0x06, 0x0A
_EMPTY_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def read_xls(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an Excel workbook"):
        import xlrd

        book = xlrd.open_workbook(
            file_contents=file.read(), logfile=io.StringIO(), formatting_info=True, on_demand=True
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
            # xlrd gives a formula's result without saying that it is one, so look at the records.
            formulas = list(_formulas(book.mem or b"", book._sh_abs_posn[sheet.number]))
            # A formula may rightly give "", but xlwt saves that for every one.
            if all(is_blank for _, _, is_blank in formulas):
                for row, column, _ in formulas:
                    found.uncalculated(row + 1, column + 1)
            return found

        return read_sheet("Excel (.xls)", book.sheet_names(), rows, marks, options)


def _formulas(stream: bytes, place: int) -> Iterator[tuple[int, int, bool]]:
    """Each formula's row and column, and whether it has no result and no place in a calculation."""
    while place + 4 <= len(stream):
        code, size = struct.unpack_from("<HH", stream, place)
        if code == _END_OF_SHEET:
            return
        if code == _FORMULA and size >= 20:
            row, column, result, chain = struct.unpack_from("<HH2x8s2xI", stream, place + 4)
            yield row, column, result == _EMPTY_RESULT and chain == 0
        place += 4 + size
