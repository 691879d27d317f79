"""Turns the absence and the failures of other people's file readers into one clear line."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from nr_port.tables._options import MOST_BYTES, TableError

# The package that each module comes in, and our extra that brings it.
_EXTRAS = {
    "openpyxl": ("openpyxl", "excel"),
    "xlrd": ("xlrd", "excel"),
    "python_calamine": ("python-calamine", "ods"),
    "pyreadstat": ("pyreadstat", "spss"),
    "astropy": ("astropy", "astro"),
}


@contextmanager
def reading(kind: str, extra: str | None = None) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and such, never about values
            yield
    except (TableError, MemoryError):
        raise
    except ModuleNotFoundError as error:
        module = str(error.name).partition(".")[0]
        package, usual = _EXTRAS.get(module, (module, "all"))
        raise TableError(
            f"reading {kind} needs {package}: run 'pip install {package}', "
            f"or install nr-port with its [{extra or usual}] extra"
        ) from None
    except Exception as error:  # a damaged file can raise nearly anything
        detail = " ".join(str(error).split())[:120] or type(error).__name__
        raise TableError(f"the file is cut short, damaged or not {kind} ({detail})") from None


def opened_archive(file: IO[bytes]) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(file)
    if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
        raise TableError(f"the workbook unpacks to more than {MOST_BYTES // 2**30} GiB")
    return archive
