"""For pearson, spearman and ktau: the way from a file to a printed matrix."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.cli import _stata_layout as layout
from nr_port.cli._files import read_file
from nr_port.cli._output import emit, emit_json, note
from nr_port.cli._plotting import check_plot, panels
from nr_port.cli._progress import working
from nr_port.cli._stata_flags import Request
from nr_port.cli._testing import draws_of, in_flags, method_text, speaking_of_flags
from nr_port.cli._typed import is_a_table
from nr_port.tables import (
    Column,
    ReadOptions,
    Table,
    TableError,
    check_values,
    chosen_columns,
    counts_in,
    group_columns,
    groups,
    row_labels,
    selected_rows,
)

_MOST_GROUPS_DRAWN = 12


# A group's labels, and an index of its rows.
_Part = tuple[list[str], Any]


class _Found(NamedTuple):
    """For one group."""

    labels: list[str]
    result: Any
    interval: layout.Interval | None


def correlate(
    command: str,
    file: str,
    names: list[str] | None,
    request: Request,
    reading: ReadOptions,
    continuity: bool = False,
) -> None:
    from nr_port.stats.internal import MOST_COLUMNS

    style = layout.STYLES[command]
    style.check(request.display.stats)
    check_plot(request.plot, [file])
    if not names or {"_all", "*"} & set(names):
        reading = replace(reading, most_numeric=MOST_COLUMNS + len(request.by))
    others = re.findall(r"\w+", " ".join(request.by + request.conditions))

    def selection(table: Table) -> tuple[Table, list[Column], list[Column], list[_Part]]:
        by = group_columns(table, request.by)
        columns = chosen_columns(table, names or [], without=by, most=MOST_COLUMNS)
        return table, by, columns, _parts(table, columns, by, request)

    in_use = [*names, *request.by, *others] if names else []
    by: list[Column] = []
    needs_rows = request.by or request.conditions or request.row_ranges or request.plot
    # A seed's draws are shuffles of the rows.
    needs_rows = needs_rows or request.testing["method"] == "permutation"
    if command == "ktau" and is_a_table(file) and not needs_rows:
        results = [_from_counts(file, request, reading, continuity)]
    else:
        table, by, columns, parts = read_file(file, reading, selection, in_use)
        titles = [_group_title(by, labels) for labels, _ in parts]
        data = {column.name: column.numbers() for column in columns}
        each = _each_group(command, data, [rows for _, rows in parts], titles, request, continuity)
        results = [_Found(labels, *pair) for (labels, _), pair in zip(parts, each, strict=True)]
        if request.plot:
            _draw(request.plot, table, columns, parts, results)
    if request.as_json:
        emit_json(command, _document(style, results, by, request, continuity))
        return
    lines = []
    for labels, result, interval in results:
        if by:
            lines += ["", f"-> {_group_title(by, labels)}", ""]
        method = method_text(result.method, request.testing)
        lines += layout.render(style, result, request.display, method, continuity, interval)
    emit(lines[1:] if by else lines)


def _each_group(
    command: str,
    data: dict[str, Array],
    members: list[Any],
    titles: list[str],
    request: Request,
    continuity: bool,
) -> list[tuple[Any, layout.Interval | None]]:
    """A matrix for each index of rows in `members`. Without --by there is one, with no title."""
    from nr_port.stats.internal import matrix_by_group

    limits, coefficient = request.interval, layout.STYLES[command].coefficient
    keywords: dict[str, Any] = request.testing | {
        "missing": request.missing,
        "adjust": request.adjust,
        "alternative": request.alternative,
        "continuity": continuity,
    }
    task = f"{command}, {len(members):,} groups" if len(members) > 1 else command
    with speaking_of_flags(), working(task) as advance:
        found = matrix_by_group(data, members, titles, coefficient, limits, advance, **keywords)
    for message, groups_named in found.doubts.items():
        note((f"{groups_named}: " if groups_named else "") + in_flags(message))
    return [
        (result, limits and layout.Interval(limits.level, ends)) for result, ends in found.results
    ]


def _from_counts(file: str, request: Request, reading: ReadOptions, continuity: bool) -> _Found:
    """Kendall's tau needs only a table's cells, however many things they count."""
    from nr_port.stats.internal import kendall_matrix_of

    counts, limits = read_file(file, reading, counts_in, typed_as="counts"), request.interval
    asked = request.testing["method"], request.alternative, request.adjust, continuity
    with speaking_of_flags(), working("ktau"):
        result = kendall_matrix_of(counts, *asked)
        interval = limits and layout.Interval(limits.level, result.confidence_interval(*limits))
    return _Found([], result, interval)


def _group_title(by: list[Column], labels: list[str]) -> str:
    return ", ".join(f"{column.name} = {label}" for column, label in zip(by, labels, strict=True))


def _parts(table: Table, columns: list[Column], by: list[Column], request: Request) -> list[_Part]:
    """The rows of each group, or of the one part that is the whole selection."""
    names = [column.name for column in columns]
    if len(names) < 2:
        raise TableError(
            f"two numeric columns are needed, and there is {''.join(map(repr, names)) or 'none'}"
        )
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        if len(set(map(id, columns))) < len(columns):
            raise TableError(f"column {twice!r} is listed twice")
        for place, column in enumerate(columns, 1):
            if names.count(column.name) > 1:
                column.name += f" ({place})"

    selected = selected_rows(table, request.row_ranges, request.conditions, by)
    check_values(table, columns, selected)
    if gappy := int((selected & np.logical_or.reduce([c.missing for c in columns])).sum()):
        where = " of the pairs that lack them" if request.pairwise and len(columns) > 2 else ""
        table.notes.append(f"{counted(gappy, 'row')} with missing values left out{where}")
    return groups(by, selected) if by else [([], slice(None) if selected.all() else selected)]


def _draw(
    path: str,
    table: Table,
    columns: list[Column],
    parts: list[_Part],
    results: list[_Found],
) -> None:
    """A row of panels for each group: the matrix, or a pair with its exact distribution."""
    from nr_port.stats.internal import MOST_EXACT_ROWS
    from nr_port.textbook import plots
    from nr_port.textbook.plots.internal import plain

    if len(parts) > _MOST_GROUPS_DRAWN:
        raise ValueError(f"--plot draws at most {_MOST_GROUPS_DRAWN} groups, not {len(parts):,}")
    is_pair = len(columns) == 2
    with_null = is_pair and all(
        result.method == "exact"
        and 3 <= result.n[0, 1] <= MOST_EXACT_ROWS
        and np.isfinite(result.statistic).all()
        for _, result, _ in results
    )
    with panels(path, len(parts), 1 + is_pair + with_null) as grid:
        for axes, (labels, rows), (_, result, _) in zip(grid, parts, results, strict=True):
            if is_pair:
                x, y = (column.numbers()[rows] for column in columns)
                plots.data_and_ranks(
                    x, y, names=result.names, labels=row_labels(table, rows), axes=axes[:2]
                )
            else:
                plots.correlation_matrix(result, ax=axes[0])
            if with_null:
                plots.null_distribution(x, y, result.coefficient, ax=axes[2])
            if labels:
                axes[0].set_title(f"{plain(', '.join(labels))}. {axes[0].get_title()}")


def _document(
    style: layout.Style,
    results: list[_Found],
    by: list[Column],
    request: Request,
    continuity: bool,
) -> dict[str, Any]:
    def squares(found: _Found) -> dict[str, Any]:
        fields = style.fields | {"log10_p": "log10_pvalue"}
        listed = {key: getattr(found.result, field) for key, field in fields.items()}
        if found.interval:
            ends = found.interval.ends
            listed |= {"ci_low": ends.low, "ci_high": ends.high, "ci_method": ends.method}
        return {"variables": found.result.names} | listed

    settings = {
        "method": request.testing["method"],
        **draws_of(request.testing),
        "alternative": request.alternative,
        "missing": request.missing,
        "adjust": request.adjust,
        **({"ci_level": request.interval.level} if request.interval else {}),
        **({"continuity": continuity} if style.coefficient == "kendall" else {}),
    }
    if not by:
        return settings | squares(results[0])
    parts = [
        {"group": ", ".join(found.labels), "values": found.labels} | squares(found)
        for found in results
    ]
    names = [column.name for column in by]
    grouping = {"by": ", ".join(names), "by_columns": names, "groups": parts}
    return settings | {"variables": results[0].result.names} | grouping
