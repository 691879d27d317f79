"""Writes to standard output and standard error."""

import json
import math
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Annotated, Any

import numpy as np
import typer

from nr_port._text import printable

JsonFlag = Annotated[bool, typer.Option("--json", help="Print strict JSON at full precision.")]


def listed(values: list[str] | None) -> list[str]:
    """The names given to a flag that may be repeated, or may hold several."""
    return list(dict.fromkeys(" ".join(values or []).replace(",", " ").split()))


class ClosedOutputError(Exception):
    """Not an OSError, which Typer would turn into a silent exit."""


def emit(lines: Iterable[str]) -> None:
    if sys.stdout is None:
        raise ClosedOutputError
    try:
        sys.stdout.writelines(printable(line) + "\n" for line in lines)
        sys.stdout.flush()
    except BrokenPipeError:
        raise ClosedOutputError from None


def emit_json(command: str, document: dict[str, Any]) -> None:
    versioned = {"format": f"nr-port {command}", "version": 1} | document
    emit(json.dumps(_strict(versioned), indent=2, allow_nan=False).split("\n"))


def _strict(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def note(text: str, kind: str = "note") -> None:
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"nr-port: {kind}: {printable(text)}", file=sys.stderr, flush=True)
