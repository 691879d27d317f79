"""The flags that `check` and `explain` share, and the arguments of a routine that they give."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

import numpy as np
import typer

from nr_port import quadvl
from nr_port._book.inputs import SCALARS
from nr_port._book.routines import Routine
from nr_port.cli._flags import with_flags
from nr_port.cli._samples import Data, Source, read_shape
from nr_port.textbook.internal import CDF_FORMS, EXAMPLE_CDF, distribution_named, example_for

ColumnsArgument = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="COLUMN",
        help="The columns to use: X and Y, or for a table the columns of counts.",
    ),
]
ByOption = Annotated[
    list[str] | None,
    typer.Option(
        "--by",
        metavar="COLUMN",
        help="The column that splits the rows into two samples, or into the columns of a table.",
    ),
]
AgainstOption = Annotated[
    str | None,
    typer.Option("--against", metavar="FILE", help="A file that holds the second sample."),
]
CdfOption = Annotated[
    str | None,
    typer.Option(
        "--cdf", metavar="SPEC", help=f"The distribution to test one sample against: {CDF_FORMS}."
    ),
]


class Precision(StrEnum):
    single = "single"
    double = "double"


@dataclass
class RoutineFlags:
    by: ByOption = None
    against: AgainstOption = None
    at: Annotated[
        str | None,
        typer.Option(
            "--at",
            metavar="NUMBERS",
            help="The arguments of a routine that takes single numbers, as in --at 2,3,0.5 "
            "for betai.",
        ),
    ] = None
    cdf: CdfOption = None


takes_routine_flags = with_flags("flags", RoutineFlags)


@dataclass
class Call:
    routine: Routine
    data: Data
    scalars: list[float]
    arguments: list[Any]

    @property
    def title(self) -> str:
        cdfs = [f" against {self.arguments[-1]}" for _ in self.routine.names_of("cdf")]
        return "".join([self.data.title, *cdfs])

    @property
    def about(self) -> str:
        """The title, and the scalar arguments by name."""
        scalars = map("{} = {}".format, self.routine.names_of(*SCALARS), self.scalars)
        return "; ".join(filter(None, [self.title, ", ".join(scalars)]))


def calls_for(routines: Sequence[Routine], source: Source, flags: RoutineFlags) -> list[Call]:
    _check_flags_apply(routines, source, flags)
    # Routines that need the same of a file share one reading, since a pipe allows no more.
    read: dict[tuple[int, ...] | None, Data] = {}
    calls = []
    for routine in routines:
        shape = _shape(routine)
        if source.file is None or shape == ():
            data = Data(**vars(example_for(routine)))
        else:
            data = read[shape] = read.get(shape) or read_shape(source, shape)
        scalars = scalars_of(
            routine, flags.at, is_example=source.file in (None, "twinning") or shape == ()
        )
        arguments: list[Any] = [*scalars, *data.arrays]
        if shape is None:
            arguments = [np.column_stack(data.arrays)]
        if routine.names_of("sorted"):
            arguments = [np.sort(data.arrays[0])]
        if "model" in routine.arguments:
            arguments.append(quadvl)
        if "cdf" in routine.arguments:
            default = "uniform" if source.file else EXAMPLE_CDF
            arguments.append(distribution_named(flags.cdf or default))
        calls.append(Call(routine, data, scalars, arguments))
    return calls


def _shape(routine: Routine) -> tuple[int, ...] | None:
    """The number of columns in each of its samples, or None for a table."""
    return None if "table" in routine.arguments else tuple(map(len, routine.samples))


def _check_flags_apply(routines: Sequence[Routine], source: Source, flags: RoutineFlags) -> None:
    shapes = set(map(_shape, routines))
    names = ", ".join(routine.name for routine in routines)
    has_two = bool(shapes & {(1, 1), (2, 2)})
    if None in shapes and not (has_two or flags.against):
        if flags.by and len(source.columns) != 1:
            raise ValueError("name one column, whose values are counted in each group of --by")
    elif (flags.by or flags.against) and not has_two:
        raise ValueError(f"--by and --against are for ks2d2s and kstwo, not {names}")
    if (flags.by or flags.against) and source.file is None:
        raise ValueError("--by and --against need a FILE")
    if flags.at and not any(routine.names_of(*SCALARS) for routine in routines):
        raise ValueError(f"--at is for routines with scalar arguments, not {names}")
    if flags.cdf and not any(routine.names_of("cdf") for routine in routines):
        raise ValueError(f"--cdf is for ksone, not {names}")
    if source.file and shapes == {()}:
        raise ValueError(f"{names} reads no file; give its arguments with --at")


def scalars_of(routine: Routine, at: str | None, is_example: bool) -> list[float]:
    names = routine.names_of(*SCALARS)
    if not names or (at is None and is_example):
        return list(map(float, routine.example))
    form = ",".join(names).upper()
    if at is None:
        raise ValueError(f"{routine.name} needs --at {form}")
    try:
        scalars = [float(text) for text in at.split(",")]
    except ValueError:
        scalars = []
    if len(scalars) != len(names):
        raise ValueError(f"--at must be {form} for {routine.name}, not {at!r}")
    return scalars
