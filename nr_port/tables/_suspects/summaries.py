"""Spots rows that sum up the others. Their arithmetic tells, and their labels support it."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from nr_port._support.command_line import quote_argument
from nr_port._support.text import counted, first_few
from nr_port._support.types import Array
from nr_port.tables._advice import as_flags
from nr_port.tables._column import Column
from nr_port.tables._options import Advice, TableError, advice, listing, quoted
from nr_port.tables._suspects.subtotals import MOST_COLUMNS, MOST_ROWS, last_place, subtotals
from nr_port.tables._suspects.summary_labels import MOST_CELLS, Label, summary_labels
from nr_port.tables._table import Table

# Of more labelled rows than twice this, those in the middle are not checked.
_LABELS_AT_AN_END = 50
# A match that chance would give more often than this needs a label.
_BY_CHANCE = 4e-3
_LONGEST_ADVICE = 1000
_WHERE_IF_IS = "(in pearson, spearman and ktau)"


class Summary(NamedTuple):
    row: int
    cause: str
    text: str
    # The ways past it, if it is so surely a summary that it is refused.
    advice: Sequence[Advice] = ()
    # The condition that leaves out every row with its label, if that recurs.
    test: str = ""


def check_summaries(table: Table, columns: Sequence[Column], rows: Array) -> None:
    """Refuse a row that is surely a summary, unless the user has said where the data end."""
    found = [summary for summary in find_summaries(table, columns) if rows[summary.row]]
    for summary in found:
        if summary.advice:
            raise TableError(summary.cause, *summary.advice)
    if len({summary.text.rpartition(";")[2] for summary in found}) < 2:  # one flag serves for all
        table.notes += [summary.text for summary in found[:1]]
        return
    tests = list(dict.fromkeys(summary.test for summary in found if summary.test))
    if numbers := [str(summary.row + 1) for summary in found if not summary.test]:
        tests.append(f"!inlist(_n, {', '.join(numbers)})")
    way = f"--if {quote_argument(' & '.join(tests))} leaves them out {_WHERE_IF_IS}"
    lines = first_few([str(table.origin.lines[summary.row]) for summary in found], 12)
    table.notes.append(
        f"{found[0].cause}; in all, {table.origin.line_word}s {lines} look like summaries; "
        f"they count as data, and {way if len(way) < _LONGEST_ADVICE else 'describe lists them'}"
    )


def find_summaries(table: Table, columns: Sequence[Column]) -> list[Summary]:
    columns = list(filter(_can_be_summed, columns))
    if table.rows < 3 or not columns:
        return []
    labels = summary_labels(table)
    labels = {
        row: label for row, label in labels.items() if label.kind == "sum" or not label.recurs
    }
    marked = sorted(row for row, label in labels.items() if label.is_name or label.kind == "sum")
    found = []
    with np.errstate(all="ignore"):
        sections = subtotals(_with_others(table, columns)) if table.rows <= MOST_ROWS else {}
        plain = np.ones(table.rows, bool)
        plain[[*marked, *sections]] = False
        rows = {0, table.rows - 1, *_sums_of_the_rest(columns)}
        if table.options.skip_last == 0:  # the user has said that the last row is data
            rows.discard(table.rows - 1)
            sections.pop(table.rows - 1, None)
        rows = rows if marked else set(_near_a_summary(columns, rows))
        rows |= {*marked[:_LABELS_AT_AN_END], *marked[-_LABELS_AT_AN_END:]}
        rows |= {row for row in sections if not all(column.missing[row] for column in columns)}
        for row in sorted(rows):
            label = labels.get(row)
            is_at_an_end = not plain[row:].any() or not plain[:row].any()
            is_total = label is not None and label.kind == "sum"
            sets = islice(_others(row, plain), None if is_total or is_at_an_end else 1)
            matches = (_match(columns, row, others, label) for others in sets)
            if relation := sections.get(row) or next(filter(None, matches), None):
                found.append(_told(table, row, label, relation, plain))
            elif label and label.is_name and is_at_an_end and _is_telling(label, columns, row):
                found.append(_told(table, row, label, None, plain))
    return found


def _can_be_summed(column: Column) -> bool:
    is_number = column.kind in ("number", "time") and column.values.dtype != object
    return is_number and not column.missing.all()


def _with_others(table: Table, columns: list[Column]) -> list[Column]:
    """A row of totals may show as such only in columns that are not in use, as beside rates."""
    is_cheap = table.origin.cells and table.rows * len(table.names) <= MOST_CELLS
    places = (i for i in range(len(table.names)) if is_cheap and i not in table.origin.text_columns)
    others = (c for c in map(table.column_at, places) if _can_be_summed(c) and c not in columns)
    return list(islice(chain(columns, others), MOST_COLUMNS))


def _is_telling(label: Label, columns: Sequence[Column], row: int) -> bool:
    """Whether it is worth a note even if the arithmetic fails, as a weighted mean's does."""
    present = [(c.values[row], c.values[~c.missing]) for c in columns if not c.missing[row]]
    is_central = all(abs(value - values.mean()) <= values.std() for value, values in present)
    if label.kind in ("mean", "median"):
        return label.is_bare or is_central
    return label.kind == "sum" or (label.kind == "whole" and label.is_bare and is_central)


def _sums_of_the_rest(columns: Sequence[Column]) -> set[int]:
    """Such a row may be anywhere, as "World" is in a list of countries. It is the largest."""
    rows = set()
    for column in columns[:20]:
        values = (
            np.where(column.missing, 0, column.values) if column.missing.any() else column.values
        )
        ends = sorted([int(values.argmin()), int(values.argmax())])
        rows.add(max(ends, key=lambda row: abs(values[row].item())))
    return rows


def _near_a_summary(columns: Sequence[Column], rows: set[int]) -> Iterator[int]:
    """A quick and loose test, which spares a long table the full one."""
    for column in columns[:20]:
        present = column.values[~column.missing] if column.missing.any() else column.values
        total = present.sum(dtype=float)
        for row in rows:
            value = float(column.values[row])
            slack = last_place(value) + 1e-6 * abs(value)
            is_sum = abs(total - 2 * value) <= slack + 0.01 * abs(value)
            if is_sum or abs(total - len(present) * value) <= len(present) * slack:
                yield row


def _others(row: int, plain: Array) -> Iterator[Array]:
    """The sets of rows that it could sum up: all, those on one side, or those of its section."""
    places = np.flatnonzero(plain)
    above, below = places[places < row], places[places > row]
    yield np.concatenate([above, below])
    if not plain[row]:
        marks = np.flatnonzero(~plain)
        if len(above):
            yield from (above, above[above > max(marks[marks < above[-1]], default=-1)])
        if len(below):
            yield from (below, below[below < min(marks[marks > below[0]], default=len(plain))])


def _match(columns: Sequence[Column], row: int, others: Array, label: Label | None) -> str | None:
    """What the row is of the others, if that holds in more columns than chance would explain."""
    is_at_an_end = not len(others) or not others[0] < row < others[-1]
    relations: dict[str, list[str]] = {}
    chance, tried = 1.0, 0
    for column in columns:
        if column.missing[row]:
            continue
        if tried == 8 and not relations:
            break
        value, values = float(column.values[row]), column.values[others[~column.missing[others]]]
        if len(values) < 2:
            continue
        tried += 1
        for relation, odds in _relations(value, values.astype(float), label):
            is_sum = relation == "sum" and not (label and label.kind in ("mean", "median"))
            is_named = label and label.is_name and label.kind == relation
            is_plausible = is_named or (is_at_an_end and (label or value not in values))
            if is_sum or (relation != "sum" and is_plausible):
                relations.setdefault(relation, []).append(column.name)
                chance *= odds
                break
    matched = sum(map(len, relations.values()))
    if label and label.kind != "spread" and (label.is_name or label.kind == "sum"):
        # "World" is a weak label, which a rounded mean must not be enough to bear out.
        is_all = is_at_an_end and matched == tried and 2 * len(others) >= len(columns[0].values) - 4
        is_sum = "sum" in relations and label.kind in ("sum", "whole")
        is_enough = chance < 0.05 or is_sum or (is_all and label.kind != "whole")
    else:
        is_enough = chance < _BY_CHANCE and (2 * matched > tried or chance < _BY_CHANCE**2)
        is_enough |= is_at_an_end and len(others) > 2 and len(relations.get("sum", ())) == tried
    if not relations or not is_enough:
        return None
    parts = (
        f"the {name} of the others in {listing(names, 3)}" for name, names in relations.items()
    )
    return " and ".join(parts)


def _relations(value: float, values: Array, label: Label | None) -> Iterator[tuple[str, float]]:
    """Each statistic that rounds to the value, with the odds that any value would match so well."""
    span, is_labelled = values.max() - values.min(), label is not None
    step = last_place(value if is_labelled else np.append(values[:50], value))
    noise = 1e-7 * abs(value)
    # The parts of a sum were rounded too, but not by much of the whole.
    slack = noise + min(last_place(values[:50]) * np.sqrt(len(values)), 0.002 * abs(value))
    is_largest = abs(value) > np.abs(values).max()
    is_possible = is_largest or (value != 0 and (is_labelled or values.min() < 0 < values.max()))
    rounding = step / 2 if step < abs(value) / 50 else 0  # a coarser one would excuse anything
    if is_possible and abs(values.sum() - value) <= slack + rounding:
        # Few rows are as large as several others together.
        rarity = 0.03 if is_largest and np.count_nonzero(values) > 4 else 1
        yield "sum", min((2 * slack + step) / abs(value) * rarity, 1)
    # Many an ordinary value is a median, so only a label that says so bears one out.
    may_be_median = label is not None and label.kind in ("mean", "median")
    for name, statistic in (("mean", np.mean), ("median", np.median))[: 1 + may_be_median]:
        if span > 0 and abs(statistic(values) - value) <= step / 2 + noise:
            yield name, min(3 * (step + noise) / span, 1)


def _told(
    table: Table, row: int, label: Label | None, relation: str | None, plain: Array
) -> Summary:
    origin, options = table.origin, table.options
    cause = (
        f"{origin.place(row)} {'looks like' if relation else 'is labelled like'} a summary"
        + (f" ({quoted(label.text)})" if label else "")
        + (f", not an observation: it is {relation}" if relation else "")
    )
    recurs = label is not None and label.recurs
    if not recurs and row < table.rows - 1 and not plain[:row].any():
        count = row + 1 + int(plain[row + 1 :].argmax())
        drop, keep = {"data_row": int(origin.lines[count])}, {"data_row": int(origin.lines[0])}
        is_settled = options.data_row is not None
    elif not recurs and not plain[row + 1 :].any():
        count = table.rows - 1 - int(max(np.flatnonzero(plain[:row]), default=row - 1))
        footer = options.skip_last or origin.footer_rows
        drop, keep = {"skip_last": count + footer}, {"skip_last": footer}
        is_settled = options.skip_last is not None
    else:
        test = f'`{label.column}` != "{label.text}"' if label and recurs else ""
        flag = f"--if {quote_argument(test or f'_n != {row + 1}')}"
        way = f"{flag} leaves out {'all such rows' if test else 'that row'} {_WHERE_IF_IS}"
        return Summary(row, cause, f"{cause}; it counts as data, and {way}", test=test)
    ways = [advice("to go without it", count, **drop), advice("to keep it", **keep)]
    is_certain = label and relation and not plain[row] and not is_settled
    cost = "it" if count == 1 else f"it and {counted(count - 1, 'more row')}"
    text = f"{cause}; it counts as data, and {as_flags(drop)} leaves {cost} out"
    return Summary(row, cause, text, ways if is_certain else [])
