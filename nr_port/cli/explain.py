"""nr-port explain: a routine worked through, or the port stepped through."""

from dataclasses import asdict
from typing import Annotated, Any

import numpy as np
import typer

from nr_port import textbook
from nr_port._book.routines import routine_named
from nr_port._support.text import counted
from nr_port._support.writing import check_output, write_whole
from nr_port.cli._arguments import (
    Call,
    ColumnsArgument,
    Precision,
    RoutineFlags,
    calls_for,
    takes_routine_flags,
)
from nr_port.cli._files import FILE_HELP, reads_files
from nr_port.cli._output import JsonFlag, emit, emit_json, note
from nr_port.cli._plotting import PlotOption, check_plot, panels
from nr_port.cli._progress import working
from nr_port.cli._samples import Data, Source
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    takes_typed_data,
)
from nr_port.tables import ReadOptions
from nr_port.textbook.internal import stepper_page

_DRAWN_ON_DATA = ("pearsn", "spear", "kendl1", "ks2d1s", "ks2d2s")


@reads_files
@takes_typed_data
@takes_routine_flags
def command(
    routine: Annotated[str, typer.Argument(help="A book routine, such as spear.")],
    file: Annotated[str | None, typer.Argument(help=FILE_HELP)] = None,
    columns: ColumnsArgument = None,
    *,
    typed: Typed | None,
    flags: RoutineFlags,
    trace: Annotated[bool, typer.Option("--trace", help="Step through the port.")] = False,
    depth: Annotated[
        int | None, typer.Option(min=0, help="Trace only this many calls deep; 0 steps over all.")
    ] = None,
    html: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a page that steps through the port.")
    ] = None,
    precision: Annotated[Precision, typer.Option(help="Of the port.")] = Precision.single,
    full: Annotated[bool, typer.Option("--full", help="Do not cut long tables.")] = False,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Work a routine through as on a blackboard. Without FILE it uses a bundled example."""
    file = file_or_typed(file, typed)
    described = routine_named(routine)
    name = described.name
    trace = trace or depth is not None
    if html is not None:
        if trace or plot:
            raise ValueError("--html cannot be given with --trace, --depth or --plot")
        check_output(html, [file, flags.against])
    check_plot(plot, [file, flags.against])
    if plot and described.result and name not in _DRAWN_ON_DATA:
        raise ValueError(f"there is no plot for {name}")
    source = Source(file, columns or [], reading, flags.by, flags.against)
    (call,) = calls_for([described], source, flags)
    if html is not None:
        _write_stepper(html, call, precision.value, as_json)
        return

    data, arguments = call.data, call.arguments
    names = ["the row", "the column"] if "table" in described.arguments else data.variables
    names = data.samples if name == "kstwo" else names
    with working(f"working through {name}"):
        if trace:
            steps = textbook.trace(name, *arguments, precision=precision, full=full, depth=depth)
            document, lines = {"trace": list(map(asdict, steps))}, _trace_lines(steps)
        else:
            worked = textbook.explain(
                name, *arguments, names=names, precision=precision.value, full=full
            )
            if call.title:
                worked.title += f" on {call.title}"
            document, lines = asdict(worked), repr(worked).split("\n")
    if plot:
        _draw(plot, name, data, precision.value)
    if as_json:
        emit_json("explain", {"routine": name} | document)
    else:
        emit(lines)


def _write_stepper(path: str, call: Call, precision: str, as_json: bool) -> None:
    page = stepper_page(call.routine, call.arguments, call.about, precision, working)
    write_whole(path, page.encode())
    if as_json:
        emit_json("explain", {"routine": call.routine.name, "html": path})
    else:
        note(f"wrote {path}; open it in a browser")


def _trace_lines(steps: list[textbook.Step]) -> list[str]:
    def shown(value: Any) -> str:
        if isinstance(value, np.ndarray):
            return f"[{', '.join(map(str, value[:5]))}{', ...' if len(value) > 5 else ''}]"
        return str(value)

    lines = []
    for step in steps:
        indent, place = "    " * step.depth, f"{step.file}.py:{step.line}"
        if step.skipped:
            lines.append(f"{indent}... {counted(step.skipped, 'step')} more (--full shows them)")
        lines += [
            f"{indent}{place:<19}{step.python}"
            + (f"  # ({step.equation})" if step.equation else ""),
            f"{indent}{f'{step.file}.f90':<19}{step.fortran}",
        ]
        if values := ", ".join(f"{name} = {shown(value)}" for name, value in step.values.items()):
            lines.append(f"{indent}{'':<19}-> {values}")
    return lines


def _draw(path: str, name: str, data: Data, precision: Any) -> None:
    from nr_port import quadvl
    from nr_port.stats.internal import MOST_EXACT_ROWS
    from nr_port.textbook import plots

    if not data.arrays:
        with panels(path, 1, 1) as axes:
            plots.ulp_error(name, precision=precision, ax=axes[0, 0])
    elif name.startswith("ks2d"):
        first, second = dict(enumerate(data.arrays[:2])), dict(enumerate(data.arrays[2:]))
        with panels(path, 1, 1) as axes:
            plots.quadrants(
                first, second or quadvl, names=data.variables, samples=data.samples, ax=axes[0, 0]
            )
    else:
        x, y = data.arrays
        statistic: Any = {"spear": "spearman", "kendl1": "kendall"}.get(name)
        with_null = (
            bool(statistic)
            and 3 <= len(x) <= MOST_EXACT_ROWS
            and all(min(v) < max(v) for v in (x, y))
        )
        with panels(path, 1, 2 + with_null) as axes:
            plots.data_and_ranks(x, y, names=data.variables, labels=data.labels, axes=axes[0, :2])
            if with_null:
                plots.null_distribution(x, y, statistic, ax=axes[0, 2])
