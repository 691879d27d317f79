"""Opens a file or standard input, and tells its format from its first bytes."""

import os
import re
import stat
import sys
import tempfile
import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from nr_port.tables._formats import astronomy, readstat
from nr_port.tables._formats.ods import read_ods
from nr_port.tables._formats.parquet import read_parquet
from nr_port.tables._formats.stata import read_stata
from nr_port.tables._formats.text import read_text
from nr_port.tables._formats.xls import read_xls
from nr_port.tables._formats.xlsx import read_xlsx
from nr_port.tables._options import MOST_BYTES, ReadOptions, TableError
from nr_port.tables._table import Table

_Reader = Callable[[IO[bytes], ReadOptions], Table]

_FORMATS: list[tuple[bytes, _Reader]] = [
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
    (rb"(?s)(\xef\xbb\xbf)?\s*(?=<).*?<(\w+:)?VOTABLE", astronomy.read_votable),
]
# These are plain text too, and are read as such once a flag says how.
_TEXT_FORMATS: list[tuple[bytes, _Reader]] = [
    (rb"(?:\\.*\n|[ \r]*\n)*+(?:\|.*\|[ \r]*\n){1,4}+(?:[ \r]*\n)*+ [^|]*?\n", astronomy.read_ipac),
    (rb"(?is)(.*\n)?Byte-by-byte Description of file", astronomy.read_cds),
]
_OTHER_FORMATS = [
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd", "is compressed; unpack it first"),
    (rb"%PDF-", "is a PDF document, not a table"),
    (rb"(?i)\s*<(!doctype|html|\?xml|table)", "is HTML or XML; save it as CSV or .xlsx"),
    (rb'\s*(\[\s*[\[{]|\{\s*")', "is JSON; save it as CSV"),
    (rb"RD[AX][23]\n|X\n\0\0\0", "holds R objects; save the table with write.csv"),
    (rb"ARROW1\0|FEA1\0", "is in Arrow's Feather format; save it as Parquet or CSV"),
    (rb"\x89HDF\r|CDF[\x01\x02\x05]", "is HDF5 or netCDF; save the table as CSV"),
    (rb"SQLite format 3\0", "is an SQLite database; save the table as CSV"),
    (rb"\0{12}\xc2\xea\x81\x63", "is a SAS catalogue of labels; give the .sas7bdat file"),
]
_TOO_LARGE = f"the file is larger than the limit of {MOST_BYTES // 2**30} GiB"


def read_table(path: str, options: ReadOptions) -> Table:
    """Read the file at `path`, or standard input for "-"."""
    with ExitStack() as stack:
        file = stack.enter_context(_opened(path))
        start = file.read(2**16)
        file.seek(0)
        if not start:
            raise TableError("the file is empty")
        advice = astronomy.readme_advice(path)
        try:
            table = _reader(start, options)(file, options)
        except TableError as error:
            raise TableError("; ".join(filter(None, [str(error), advice]))) from None
        if options.in_use:  # any other column is read only if it is asked for
            weakref.finalize(table, stack.pop_all().close)
    table.origin.advice = advice
    if options.sheet is not None and table.origin.sheet is None:
        raise TableError("--sheet is for files with several tables, and this is not one")
    return table


def _reader(start: bytes, options: ReadOptions) -> _Reader:
    is_told = options.sep or options.header_row or options.data_row or options.skip
    for pattern, reader in _FORMATS + ([] if is_told else _TEXT_FORMATS):
        if re.match(pattern, start):
            return reader
    for pattern, cause in _OTHER_FORMATS:
        if re.match(pattern, start):
            raise TableError(f"the file {cause}")
    return read_text


@contextmanager
def _opened(path: str) -> Iterator[IO[bytes]]:
    """The input as a file that can be read more than once."""
    with ExitStack() as stack:
        if path == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise TableError("nothing is piped to standard input")
            file: IO[bytes] = sys.stdin.buffer
        else:
            if os.path.isdir(path):
                raise TableError("this is a folder, not a file")
            file = stack.enter_context(open(path, "rb"))
            status = os.fstat(file.fileno())
            if status.st_size > MOST_BYTES:
                raise TableError(_TOO_LARGE)
            if stat.S_ISREG(status.st_mode):
                yield file
                return
        copy = stack.enter_context(tempfile.TemporaryFile())
        while block := file.read(2**20):
            if copy.tell() == 0 and not block.strip(b"\0"):
                raise TableError("the file is binary, not a table")
            copy.write(block)
            if copy.tell() > MOST_BYTES:
                raise TableError(_TOO_LARGE)
        copy.seek(0)
        yield copy
