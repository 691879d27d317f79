"""Builds the arguments of a book routine from a user's file, or from a bundled example."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated, Any

import numpy as np
import typer

from nr_port import quadvl
from nr_port._book.routines import Routine
from nr_port._support.types import Array
from nr_port.cli._files import chosen_columns, complete_rows, groups, opened, row_labels
from nr_port.tables import Column, ReadOptions, TableError
from nr_port.textbook import load

ColumnsArgument = Annotated[
    list[str] | None, typer.Argument(help="X and Y; for kendl2, the columns of counts.")
]
ByOption = Annotated[
    str | None, typer.Option("--by", help="For ks2d2s: the column that tells the samples apart.")
]
AgainstOption = Annotated[
    str | None, typer.Option("--against", help="For ks2d2s: a file with the second sample.")
]
AtOption = Annotated[
    str | None,
    typer.Option("--at", help="A routine's scalar arguments, with commas: --at 2,3,0.5"),
]

_SCALARS = ("number", "positive", "unit")
_EXAMPLE_SCALARS = {
    "betai": "8.5,0.5,0.6", "betacf": "8.5,0.5,0.6", "gammln": "8.5", "erfcc": "1.5",
    "probks": "1.2", "quadvl": "0.5,-0.25", "quadct": "50,8",
}  # fmt: skip


class Precision(StrEnum):
    single = "single"
    double = "double"


@dataclass
class Source:
    """Where the data are, as the command line gave it."""

    file: str | None
    columns: Sequence[str]
    reading: ReadOptions
    by: str | None = None
    against: str | None = None
    at: str | None = None


@dataclass
class Data:
    title: str
    # The columns of one or two samples, or of a table of counts.
    arrays: list[Array] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    samples: list[str] = field(default_factory=list)
    left_out: int = 0
    # A name for each row of a small sample, for plots.
    labels: list[str] | None = None
    columns: list[Column] = field(default_factory=list)


def data_form(routine: Routine[Any]) -> str:
    """What a routine needs from a file. Routines of one form can share a reading of it."""
    if "table" in routine.arguments:
        return "table"
    sizes = tuple(map(len, routine.samples))
    return {(): "nothing", (1,): "column", (2,): "pair", (2, 2): "two samples"}[sizes]


def check_flags_apply(routines: Sequence[Routine[Any]], source: Source) -> None:
    forms = set(map(data_form, routines))
    names = ", ".join(routine.name for routine in routines)
    if (source.by or source.against) and "two samples" not in forms:
        raise ValueError(f"--by and --against are for ks2d2s, not {names}")
    if source.at and not any(routine.name in _EXAMPLE_SCALARS for routine in routines):
        raise ValueError(f"--at is for routines with scalar arguments, not {names}")
    if source.file and forms == {"nothing"}:
        raise ValueError(f"{names} reads no file; give its arguments with --at")


def load_data(routine: Routine[Any], source: Source) -> Data:
    form = data_form(routine)
    if form == "nothing":
        return Data("")
    if source.file is None:
        return _example(routine, source)
    if form == "two samples":
        return two_samples(source)
    return one_sample(source.file, source, {"column": 1, "pair": 2}.get(form))


def arguments_for(routine: Routine[Any], data: Data, at: str | None) -> list[Any]:
    names = [name for name, kind in routine.arguments.items() if kind in _SCALARS]
    scalars = []
    if names:
        if at is None and data.arrays and not data.title.startswith("twinning"):
            raise ValueError(f"{routine.name} needs --at {','.join(names).upper()}")
        try:
            scalars = [float(text) for text in (at or _EXAMPLE_SCALARS[routine.name]).split(",")]
        except ValueError:
            scalars = []
        if len(scalars) != len(names):
            raise ValueError(
                f"--at must be {','.join(names).upper()} for {routine.name}, not {at!r}"
            )
    if routine.name == "kendl2":
        return [np.column_stack(data.arrays)]
    if routine.name == "crank":
        return [np.sort(data.arrays[0])]
    return [*scalars, *data.arrays, *([quadvl] if "model" in routine.arguments else [])]


def one_sample(file: str, source: Source, count: int | None) -> Data:
    with opened(file, source.reading) as table:
        columns = chosen_columns(table, source.columns)
        _check_count([column.name for column in columns], count)
        complete = complete_rows(table, columns)
        labels = row_labels(table, complete)
    names = [column.name for column in columns]
    arrays = [column.values[complete] for column in columns]
    return Data(
        f"{file}: {', '.join(names)}",
        arrays,
        names,
        [file],
        int((~complete).sum()),
        labels,
        columns,
    )


def two_samples(source: Source) -> Data:
    if source.file is None or (source.by is None) == (source.against is None):
        raise ValueError("two samples need either --by GROUP or a second file (--against FILE)")
    if source.against is not None:
        first, second = (one_sample(file, source, 2) for file in (source.file, source.against))
        if second.variables == first.variables[::-1]:
            second.arrays, second.columns = second.arrays[::-1], second.columns[::-1]
            second.title = f"{source.against}: {', '.join(first.variables)}"
        for axis in (0, 1):
            _put_on_one_scale(first, second, axis)
        return Data(
            f"{first.title} against {second.title}",
            first.arrays + second.arrays,
            first.variables,
            first.samples + second.samples,
            first.left_out + second.left_out,
        )
    with opened(source.file, source.reading) as table:
        by = table.column(source.by or "")
        columns = chosen_columns(table, source.columns, without=[by])
        names = [column.name for column in columns]
        _check_count(names, 2)
        complete = complete_rows(table, [*columns, by])
        samples = groups(by, complete)
        labels = [label for label, _ in samples]
        if len(samples) != 2:
            shown = ", ".join(map(repr, labels[:6])) + ", …" * (len(labels) > 6)
            raise TableError(f"--by needs two groups, but {by.name!r} has {len(labels)}: {shown}")
    arrays = [column.values[rows] for _, rows in samples for column in columns]
    title = f"{source.file}: {', '.join(names)}, {labels[0]} against {labels[1]}"
    return Data(title, arrays, names, labels, int((~complete).sum()))


def _put_on_one_scale(first: Data, second: Data, axis: int) -> None:
    a, b = first.columns[axis], second.columns[axis]
    relabelled = any(b.labels.get(code, label) != label for code, label in a.labels.items())
    if a.kind != b.kind or relabelled:
        raise ValueError(f"the files' {a.name!r} and {b.name!r} differ in kind, or in their labels")
    if a.unit != b.unit:
        # Whole ticks of the finer unit, as Python integers, which cannot overflow.
        ticks = [int(np.array(1, f"m8[{c.unit}]").astype("m8[ns]").astype(int)) for c in (a, b)]
        for data, tick in zip((first, second), ticks, strict=True):
            data.arrays[axis] = data.arrays[axis].astype(object) * (tick // min(ticks))


def _check_count(names: list[str], count: int | None) -> None:
    if not names:
        raise TableError("there is no numeric column")
    if count not in (None, len(names)):
        wanted = "one column" if count == 1 else "two columns, X and Y"
        raise TableError(f"name {wanted}, rather than {len(names)} ({', '.join(names[:12])})")


def _example(routine: Routine[Any], source: Source) -> Data:
    if source.by or source.against:
        raise ValueError("--by and --against need a FILE")
    plain = ReadOptions()
    if routine.name == "ks2d2s":
        return two_samples(Source("sn1987a", ["time_s", "energy_mev"], plain, by="detector"))
    if routine.name == "kendl2":
        auto = load("auto")
        origins = ["Domestic", "Foreign"]
        counts = [
            np.array(
                [np.sum((auto["rep78"] == k) & (auto["foreign"] == origin)) for k in range(1, 6)]
            )
            for origin in origins
        ]
        return Data("auto: cars by repair record (rows) and origin", counts, origins)
    names = ["latitude", "dzt_rate"][: len(routine.samples[0])]
    data = one_sample("twinning", Source("twinning", names, plain), len(names))
    if routine.name == "ks2d1s":
        data.arrays = [(data.arrays[0] - 50) / 15, (data.arrays[1] - 9) / 4]
        data.variables = ["(latitude - 50)/15", "(dzt_rate - 9)/4"]
        data.title = f"twinning: {', '.join(data.variables)}"
    return data
