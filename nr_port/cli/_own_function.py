"""Loads the user's own function for `explain`, and gathers its arguments."""

import contextlib
import importlib.util
import inspect
import io
import sys
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from nr_port.cli._arguments import RoutineFlags
from nr_port.cli._samples import Source, read_shape
from nr_port.cli._typed import Typed


def names_a_function(text: str) -> bool:
    return ":" in text or text.lower().endswith(".py")


def file_of(text: str) -> str:
    return text.rpartition(":")[0]


def function_named(text: str) -> Any:
    """From FILE.py:NAME. The file is run as an import runs it, and what it prints is dropped."""
    file, _, name = text.rpartition(":")
    if not file.lower().endswith(".py") or not name:
        raise ValueError(f"name a Python function as FILE.py:NAME, not as {text!r}")
    path = Path(file).resolve()
    if not path.is_file():
        raise ValueError(f"there is no file {file!r}")
    # The name is not the file's own, so that a user's statistics.py does not hide Python's.
    spec: Any = importlib.util.spec_from_file_location(f"nr_port_subject_{len(sys.modules)}", path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.parent))
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise ValueError(
            f"{file} fails when it is loaded: {type(error).__name__}: {error}"
        ) from None
    function = getattr(module, name, None)
    if not callable(function):
        raise ValueError(f"{file} has no function {name!r}")
    return function


def arguments_for(
    function: Callable[..., Any], source: Source, flags: RoutineFlags
) -> tuple[list[Any], str]:
    """The columns of the data and then the numbers of --at, with a description of them."""
    if flags.cdf:
        raise ValueError("--cdf is for ksone")
    scalars = list(map(_number, flags.at.split(","))) if flags.at else []
    at = f"at {', '.join(flags.at.split(','))}" if flags.at else ""
    if source.file is None:
        if flags.by or flags.against:
            raise ValueError("--by and --against need a FILE")
        if not scalars and _needed(function):
            raise ValueError("give the function's arguments with --at, --x and --y, or a FILE")
        return scalars, at
    if isinstance(source.file, Typed) and source.file.samples:
        shape = tuple(map(len, source.file.samples))
    else:
        samples = 2 if flags.by or flags.against else 1
        columns = len(source.columns) or max((_needed(function) - len(scalars)) // samples, 1)
        shape = (columns,) * samples
    data = read_shape(source, shape)
    return [*data.arrays, *scalars], "; ".join(filter(None, [data.title, at]))


def _number(text: str) -> int | Decimal:
    """An integer may be a count. Any other number is the decimal that was written."""
    with contextlib.suppress(ValueError):
        return int(text)
    with contextlib.suppress(InvalidOperation):
        if abs((number := Decimal(text)).adjusted()) < 5000:
            return number
    raise ValueError(f"--at must be numbers with commas between them, and {text!r} is not one")


def _needed(function: Callable[..., Any]) -> int:
    """How many arguments have no default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return 1
    return sum(
        each.default is each.empty and each.kind < each.VAR_POSITIONAL for each in parameters
    )
