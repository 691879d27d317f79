"""Opens a file or standard input, and tells its format from its first bytes."""

import os
import re
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from nr_port.tables._excel import read_xls, read_xlsx
from nr_port.tables._options import MOST_BYTES, ReadOptions, TableError
from nr_port.tables._table import Table
from nr_port.tables._text import read_text
from nr_port.tables._typed import read_parquet, read_stata

_BINARY_FORMATS = [
    (rb"PK\x03\x04", read_xlsx),
    (rb"\xd0\xcf\x11\xe0", read_xls),
    (rb"PAR1[\x00-\x1f]", read_parquet),
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", read_stata),
]
_OTHER_FORMATS = [
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd", "is compressed; unpack it first"),
    (rb"%PDF-", "is a PDF document, not a table"),
    (rb"(?i)\s*<(!doctype|html|\?xml|table)", "is HTML or XML; save it as CSV or .xlsx"),
    (rb'\s*(\[\s*[\[{]|\{\s*")', "is JSON; save it as CSV"),
]
_TOO_LARGE = f"the file is larger than the limit of {MOST_BYTES // 2**30} GiB"


def read_table(path: str, options: ReadOptions) -> Table:
    """Read the file at `path`, or standard input for "-"."""
    with _opened(path) as file:
        start = file.read(256)
        file.seek(0)
        if not start:
            raise TableError("the file is empty")
        for pattern, cause in _OTHER_FORMATS:
            if re.match(pattern, start):
                raise TableError(f"the file {cause}")
        read = next((r for pattern, r in _BINARY_FORMATS if re.match(pattern, start)), read_text)
        if options.sheet is not None and read not in (read_xlsx, read_xls):
            raise TableError("--sheet is for Excel workbooks, and this file is not one")
        return read(file, options)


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
