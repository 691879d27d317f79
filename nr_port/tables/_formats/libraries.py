"""Turns the absence, failures and warnings of other people's file readers into clear lines."""

import errno
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from nr_port.tables._options import MOST_BYTES, TableError

# Our extra that brings each package.
_EXTRAS = {"openpyxl": "excel", "xlrd": "excel", "pyreadstat": "spss", "astropy": "astro"}
# Warnings that are known not to be about values. Any other is passed on to the user.
_FOR_PROGRAMMERS = DeprecationWarning, PendingDeprecationWarning, FutureWarning, ResourceWarning
_HARMLESS = re.compile(
    r"(?i)style|extension is not supported|header or footer|print area|defined names|drawing|chart"
    r"|image|conditional formatting|\bunits?\b|TDISP|keyword|card|deprecat|non-ASCII|null padding"
    r"|logical_as_bytes"  # null logicals, which are masked when the FITS table is read
)
# How libraries in C and C++ say that memory has run out.
_OUT_OF_MEMORY = re.compile(
    r"(?i)bad_alloc|(out of|not enough|allocate) memory|allocat\w+ (error|fail)|alloc of size"
    r"|failed to map segment|cannot map zero-fill|can't start new thread|launch worker thread"
)


@contextmanager
def reading(kind: str, extra: str | None = None) -> Iterator[None]:
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield
    except (TableError, MemoryError):
        raise
    except ModuleNotFoundError as error:
        package = str(error.name).partition(".")[0]
        raise TableError(
            f"reading {kind} needs {package}: run 'pip install {package}', "
            f"or install nr-port with its [{extra or _EXTRAS.get(package, 'all')}] extra"
        ) from None
    except Exception as error:  # a damaged file can raise nearly anything
        code = getattr(error, "errno", None)
        if code == errno.ENOMEM or _OUT_OF_MEMORY.search(str(error)):
            raise MemoryError from None
        if code == errno.ENOSPC or isinstance(error, ImportError):  # no fault of the file
            raise
        detail = _one_line(error) or type(error).__name__
        raise TableError(f"reading the file as {kind} failed: {detail}") from None
    for warning in caught:
        is_harmless = issubclass(warning.category, _FOR_PROGRAMMERS)
        if not is_harmless and not _HARMLESS.search(str(warning.message)):
            text = f"the library that reads {kind} warns: {_one_line(warning.message)}"
            warnings.warn(text, RuntimeWarning, stacklevel=1)


def _one_line(message: object) -> str:
    return " ".join(str(message).split())[:160]


def opened_archive(file: IO[bytes]) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(file)
    if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
        raise TableError(f"the workbook unpacks to more than {MOST_BYTES // 2**30} GiB")
    return archive
