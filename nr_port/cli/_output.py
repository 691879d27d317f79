"""Writes to standard output and standard error."""

import errno
import json
import math
import sys
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import Annotated, Any

import numpy as np
import typer

from nr_port import __version__
from nr_port._support.text import printable

_LINES_AT_A_TIME = 100
_encode = json.JSONEncoder(allow_nan=False).encode

JsonFlag = Annotated[
    bool, typer.Option("--json", help="Print the results as JSON, at full precision.")
]
DigitsOption = Annotated[
    int, typer.Option(min=1, max=17, metavar="N", help="How many decimals to print.")
]


def listed(values: list[str] | None) -> list[str]:
    """The names given to a flag that may be repeated, or may hold several."""
    return list(dict.fromkeys(" ".join(values or []).replace(",", " ").split()))


class NoSuchFileError(ValueError):
    def __init__(self, file: str, bundled: Iterable[str]) -> None:
        super().__init__(f"{file}: no such file, nor a bundled data set ({', '.join(bundled)})")
        self.file = file


class ClosedOutputError(Exception):
    """The reader of a pipe has left. Not an OSError, for which Typer would exit with 1."""


def emit(lines: Iterable[str]) -> None:
    if sys.stdout is None:
        raise ValueError("there is no standard output to write to")
    try:
        waiting = iter(lines)
        while block := list(islice(waiting, _LINES_AT_A_TIME)):
            sys.stdout.write("\n".join(map(printable, block)) + "\n")
        sys.stdout.flush()
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        raise ClosedOutputError from None


def emit_json(command: str, document: dict[str, Any]) -> None:
    versioned = {
        "format": f"nr-port {command}",
        "version": 1,
        "nr_port_version": __version__,
    } | document
    emit(_as_json(versioned, "").split("\n"))


def _as_json(value: Any, indent: str) -> str:
    """Indented, with each row of numbers on one line, and null for NaN and the infinities."""
    inner = indent + "  "
    if (
        isinstance(value, np.ndarray)
        and value.ndim == 2
        and value.size
        and value.dtype in (int, float)
    ):
        # Python writes a list of numbers as JSON does, and far sooner for many small matrices.
        rows = f",\n{inner}".join(map(repr, value.tolist()))
        rows = rows.replace("-inf", "inf").replace("inf", "null").replace("nan", "null")
        return f"[\n{inner}{rows}\n{indent}]"
    if isinstance(value, np.ndarray | np.generic):
        value = list(np.asarray(value)) if value.ndim > 1 else value.tolist()
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, dict) and value:
        items = (f"{inner}{_encode(key)}: {_as_json(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if not isinstance(value, list | tuple):
        return _encode(_finite(value))
    if set(map(type, value)) <= {int, float, bool, str, type(None)}:
        return _encode(list(map(_finite, value)))
    return "[\n" + ",\n".join(inner + _as_json(item, inner) for item in value) + f"\n{indent}]"


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def note(text: str, kind: str = "note") -> None:
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"nr-port: {kind}: {printable(text)}", file=sys.stderr, flush=True)
