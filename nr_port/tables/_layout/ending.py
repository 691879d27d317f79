"""Where the table ends: at footnotes, or at a row that does not fit."""

import re

from nr_port._support.text import counted
from nr_port.tables._layout.finding import Layout
from nr_port.tables._layout.shape import Row, Shape
from nr_port.tables._values.kinds import kind_of

_OPENS_A_NOTE = re.compile(
    r"(?i)(sources?|notes?|quellen?|fuentes?|fonte)\b.{0,12}:|[*†©]|\(\d+ rows"
)


def footnotes(tail: list[Row], fitting: int, shape: Shape) -> list[Row]:
    """The rows of prose that end `tail`, of which the first `fitting` have the table's width."""
    footer = len(tail)
    for place in range(len(tail) - 1, 0, -1):
        row = tail[place]
        text, fits = " ".join(row.words), place < fitting
        is_marked = row.is_rule or bool(_OPENS_A_NOTE.match(text))
        is_prose = not kind_of(row.words[0]) and len(text.split()) > 2 * (1 + row.values)
        if fits and (shape.sort(row)[0] or (row.filled > 1 and not is_marked and not shape.kinds)):
            break
        if row.values and not is_marked and not is_prose:
            break
        # A row that fits and has no stray word may as well be data with its values missing.
        is_odd = not fits or (row.filled == 1 and shape.sort(row)[1])
        is_sparse = 2 * row.filled <= shape.most_filled
        is_set_off = is_sparse and shape.is_gap(tail[place - 1], row)
        if is_marked or is_set_off or (is_odd and is_prose) or (is_sparse and shape.is_words(row)):
            footer = place
    return tail[footer:]


def misfit_message(row: Row, count: int, layout: Layout, top: list[Row], word: str) -> str:
    model = "the header has" if layout.headings else "the other rows have"
    fields = counted(len(row.cells), "field")
    cause = "a value that contains the separator needs quotes"
    if len(row.cells) < layout.width:
        cause = "the file may be cut short (--fill takes the last values as missing)"
    rows = [each for each in top if each.filled and not each.is_comment]
    odd = [each.line for each in rows if len(each.cells) != layout.shape.width]
    block = [each for each in rows if each.line > max(odd, default=0)]
    ways = (
        [f"if the table ends above it, give --skip-last {count}"]
        if row.line > layout.first_line
        else []
    )
    if block and row.line <= block[0].line and (2 * len(block) > min(count, len(rows)) or not ways):
        first = next(filter(layout.shape.is_data, block), block[0])
        header = f"--header-row {block[0].line}" if first is not block[0] else "--no-header"
        if first is block[0] and layout.headings and layout.width == layout.shape.width:
            header = f"--header-row {layout.header_line}"
        ways.append(f"to read from {word} {first.line}, give {header} --data-row {first.line}")
    fault = f"{word} {row.line} has {fields} where {model} {layout.width}: {cause}"
    return "; ".join([fault, "--sep sets the separator", *ways])
