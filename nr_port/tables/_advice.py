"""Tries the flags that might mend a refusal, so that only those that work are suggested."""

import warnings
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from nr_port._support.command_line import quote_argument
from nr_port._support.text import counted
from nr_port.tables._options import Advice, ReadOptions, TableError
from nr_port.tables._table import Table
from nr_port.tables._text.records import SEPARATOR_NAMES

Used = TypeVar("Used")
Read = Callable[[ReadOptions], Table]

# Each trial reads the file again, and a file with several faults needs a flag for each.
_MOST_TRIALS, _MOST_FAULTS = 12, 3
_ABOUT_VALUES = {"na", "decimal", "dates", "orders"}


def read_and_use(
    read: Read, options: ReadOptions, use: Callable[[Table], Used]
) -> tuple[Table, Used]:
    """`use` takes from the table what a command needs. A refusal by either gains tried advice."""
    try:
        return _attempt(read, options, use)
    except TableError as error:
        # Without its traceback, the error no longer keeps the first reading in memory.
        refusal = TableError(str(error), *error.advice)
    raise TableError(_advised(read, options, refusal, use))


def _attempt(read: Read, options: ReadOptions, use: Callable[[Table], Used]) -> tuple[Table, Used]:
    with warnings.catch_warnings(record=True) as caught:
        table = read(options)
        table.advised = partial(_advised, read, options)
        try:
            used = use(table)
        except TableError as error:
            raise error.with_hints(table.origin.hints) from None
    table.notes += [str(warning.message) for warning in caught]
    return table, used


def _advised(
    read: Read, options: ReadOptions, error: TableError, use: Callable[[Table], Any]
) -> str:
    """The cause, and the shortest sets of flags with which the command gets what it needs."""
    waiting = deque([advice] for advice in error.advice)
    working: list[str] = []
    further_causes = []
    for _ in range(_MOST_TRIALS):
        if not waiting:
            break
        steps = waiting.popleft()
        try:
            table, _used = _attempt(read, _changed(options, _changes(steps)), use)
        except TableError as further:
            further_causes += [str(further)] if len(steps) == 1 else []
            if not working and len(steps) < _MOST_FAULTS:
                waiting += [[*steps, step] for step in further.advice if _can_follow(steps, step)]
            continue
        if suggestion := _suggestion(steps, table):
            working.append(suggestion)
            waiting = deque(others for others in waiting if len(others) == len(steps))
    if not working and len(further_causes) > 1 and len(set(further_causes)) == 1:
        return f"{error}; besides that, {further_causes[0]}"
    return "; ".join([str(error), *dict.fromkeys(working)])


def _can_follow(steps: list[Advice], step: Advice) -> bool:
    """A later step must not undo an earlier, nor pass off a misplaced row as text answers."""
    changed = _changes(steps).keys()
    undoes = changed & step.changes.keys() - {"na", "orders"}
    return not undoes and ("orders" not in step.changes or changed <= _ABOUT_VALUES)


def _changes(steps: list[Advice]) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for step in steps:
        for name, value in step.changes.items():
            merged[name] = merged.get(name, ()) + value if isinstance(value, tuple) else value
    return merged


def _changed(options: ReadOptions, changes: dict[str, Any]) -> ReadOptions:
    """As on the command line: a flag that can be repeated adds, and any other overrides."""
    added = {name: getattr(options, name) + changes.get(name, ()) for name in ("na", "orders")}
    return replace(options, **(changes | added))


def _suggestion(steps: list[Advice], table: Table) -> str:
    changes = _changes(steps)
    gaps = 0
    if changes.keys() & {"na", "fill"}:
        gaps = int(np.logical_or.reduce([column.missing for column in table.chosen]).sum())
    kept, left_out = table.rows - gaps, gaps + sum(step.left_out for step in steps)
    if left_out and kept < 2:
        return ""
    conditions = " and ".join(dict.fromkeys(step.condition for step in steps))
    cost = f" (that leaves out {counted(left_out, 'row')} and keeps {kept:,})" if left_out else ""
    if changes.get("skip_last", 0) > left_out > 0:
        conditions += ", and without the footnotes"
    return f"give {as_flags(changes)} {conditions}{cost}"


def as_flags(changes: dict[str, Any]) -> str:
    """Options as the user would type them."""
    separators = {separator: name for name, separator in reversed(SEPARATOR_NAMES.items())}
    flags = []
    for name, value in changes.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            flags.append(f"--{flag}" if value else f"--no-{flag}")
        elif name == "orders":  # only the user knows their order
            flags += ["--order ANSWERS" for _ in value]
        else:
            values = value if isinstance(value, tuple) else [value]
            words = (separators.get(each, each) if name == "sep" else each for each in values)
            flags += [f"--{flag} {quote_argument(str(word))}" for word in words]
    return " ".join(flags)
