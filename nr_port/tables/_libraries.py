"""Turns the failures of other people's file readers into one clear line."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from nr_port.tables._options import TableError


@contextmanager
def reading(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and such, never about values
            yield
    except (TableError, MemoryError):
        raise
    except ModuleNotFoundError as error:
        package = str(error.name).partition(".")[0]
        raise TableError(
            f"reading {kind} needs {package}: run 'pip install {package}', "
            "or install nr-port with its [excel] extra"
        ) from None
    except Exception as error:  # a damaged file can raise nearly anything
        detail = " ".join(str(error).split())[:120] or type(error).__name__
        raise TableError(f"the file is cut short, damaged or not {kind} ({detail})") from None
