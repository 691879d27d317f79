"""Opens a file or standard input, and tells its format from its first bytes."""

import os
import re
import stat
import sys
import weakref
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import IO

from nr_port._support.command_line import quote_argument
from nr_port.tables._formats import astronomy, readstat
from nr_port.tables._formats.arrays import read_npy
from nr_port.tables._formats.json_records import read_json
from nr_port.tables._formats.ods import read_ods
from nr_port.tables._formats.packed import TOO_LARGE, blocks_of, copied, unpacked
from nr_port.tables._formats.parquet import read_parquet
from nr_port.tables._formats.stata import read_stata
from nr_port.tables._formats.text import read_text
from nr_port.tables._formats.votable import read_votable
from nr_port.tables._formats.xls import read_xls
from nr_port.tables._formats.xlsx import read_xlsx
from nr_port.tables._options import MOST_BYTES, ReadOptions, TableError, quoted
from nr_port.tables._table import Table

_Reader = Callable[[IO[bytes], ReadOptions], Table]

_FROM_R = "holds R objects (.rds or .rda); load it in R, and save the table with write.csv"
_LATEX = (
    "is a LaTeX table; export its data as CSV, as in Python with "
    "astropy.table.Table.read('table.tex').write('table.csv')"
)
# For each format, its reader, or else what to tell the user.
_FORMATS: list[tuple[bytes, _Reader | str]] = [
    (rb"(?s)PK\x03\x04.*?(opendocument\.spreadsheet|content\.xml|META-INF/manifest)", read_ods),
    (rb"PK\x03\x04", read_xlsx),
    (rb"\xd0\xcf\x11\xe0", read_xls),
    (rb"PAR1[\x00-\x1f]", read_parquet),
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", read_stata),
    (rb"\$FL[23]@\(#\)", readstat.read_sav),
    (rb"(?s).{0,200}SPSS PORT FILE|.{440,480}SPSSPORT", readstat.read_por),
    (rb"\0{12}\xc2\xea\x81\x60", readstat.read_sas7bdat),
    (rb"HEADER RECORD\*{7}LIB", readstat.read_xport),
    (rb"SIMPLE  = +T", astronomy.read_fits),
    (rb"(?s)(\xef\xbb\xbf)?\s*(?=<).*?<(\w+:)?VOTABLE", read_votable),
    (rb"\x93NUMPY", read_npy),
    (rb'(\xef\xbb\xbf|\xff\xfe|\0*\xfe\xff)?[\s\0]*(\[[\s\0]*[\[{]|\{[\s\0]*")', read_json),
    (rb"\x28\xb5\x2f\xfd", "is compressed with Zstandard; unpack it first"),
    (
        rb"(?s)7z\xbc\xaf|Rar!\x1a|.{257}ustar(\0|  \0)",
        "is a tar, 7z or RAR archive; unpack it first",
    ),
    (rb"%PDF-", "is a PDF document, not a table"),
    (rb"(?i)\s*<(!doctype|html|\?xml|table)", "is HTML or XML; save it as CSV or .xlsx"),
    (rb"RD[ABX][23]\r?\n|X\n\0\0\0|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n", _FROM_R),
    (rb"\x80[\2-\5]", "is a Python pickle, which is never opened; save the table as CSV"),
    (rb"ARROW1\0|FEA1\0", "is in Arrow's Feather format; save it as Parquet or CSV"),
    (rb"\x89HDF\r|CDF[\x01\x02\x05]", "is HDF5 or netCDF; save the table as CSV"),
    (rb"SQLite format 3\0", "is an SQLite database; save the table as CSV"),
    (rb"\0{12}\xc2\xea\x81\x63", "is a SAS catalogue of labels; give the .sas7bdat file"),
]
# These are plain text too, and are read as such once a flag says how.
_TEXT_FORMATS: list[tuple[bytes, _Reader | str]] = [
    (rb"(?:.*\n)*?[ \t]*\\begin\{(?:tabular|\w*table|\w*tblr)", _LATEX),
    (
        rb"(?:[ \t]*(?:[\\%].*)?\r?\n)*+(?:(?=.*&).*\\\\[ \t]*(?:\\hline)?\r?\n(?:\\.*\n)*+){2}",
        _LATEX,
    ),
    (rb"(?:\\.*\n|[ \r]*\n)*+(?:\|.*\|[ \r]*\n){1,4}+(?:[ \r]*\n)*+ [^|]*?\n", astronomy.read_ipac),
    (rb"(?is)(.*\n)?Byte-by-byte Description of file", astronomy.read_cds),
]


class TableFile:
    """The file at `path`, or standard input for "-", unpacked and ready to be read many times.

    It stays open until it is closed, or until no table that was read from it is left.
    """

    def __init__(self, path: str, sheet: str | None = None) -> None:
        with ExitStack() as stack:
            self._inner = unpacked(_opened(path, stack), sheet, stack)
            self.close = weakref.finalize(self, stack.pop_all().close)
        self._hint = astronomy.readme_hint(path)

    def read(self, options: ReadOptions) -> Table:
        file, sheet, member = self._inner.file, self._inner.sheet, self._inner.member
        file.seek(0)
        start = file.read(2**16)
        file.seek(0)
        if not start:
            raise TableError("the file is empty")
        try:
            table = _reader(start, options)(file, replace(options, sheet=sheet))
        except TableError as error:
            if member and str(error).endswith("--sheet"):
                raise TableError(f"{error} {quote_argument(f'{member}/NAME')}") from None
            raise error.with_hints([self._hint]) from None
        origin = table.origin
        if sheet is not None and origin.sheet is None and not (member and sheet == "1"):
            held = f"the archive's {quoted(member)}" if member else "the file"
            raise TableError(f"--sheet {quoted(sheet)} chooses nothing, as {held} is the one table")
        origin.file, origin.hints = self, [*origin.hints, self._hint]
        origin.sheet = origin.sheet or member
        table.notes += self._inner.notes
        return table


def read_table(path: str, options: ReadOptions) -> Table:
    file = TableFile(path, options.sheet)
    if options.in_use:  # any other column is read only if it is asked for
        return file.read(options)
    with closing(file):
        return file.read(options)


def _reader(start: bytes, options: ReadOptions) -> _Reader:
    is_told = options.sep or options.header_row or options.data_row or options.skip
    for pattern, reader in _FORMATS + ([] if is_told else _TEXT_FORMATS):
        if re.match(pattern, start):
            if isinstance(reader, str):
                raise TableError(f"the file {reader}")
            return reader
    return read_text


def _opened(path: str, stack: ExitStack) -> IO[bytes]:
    """The input as a file that can be read more than once."""
    if path == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise TableError("nothing is piped to standard input")
        return copied(blocks_of(sys.stdin.buffer), stack)
    if os.path.isdir(path):
        raise TableError("this is a folder, not a file")
    file = stack.enter_context(open(path, "rb"))  # noqa: SIM115
    status = os.fstat(file.fileno())
    if status.st_size > MOST_BYTES:
        raise TableError(TOO_LARGE)
    return file if stat.S_ISREG(status.st_mode) else copied(blocks_of(file), stack)
