"""Where the table ends: at footnotes, or at a row that does not fit."""

import re

from nr_port._support.text import counted
from nr_port.tables._layout.finding import Layout
from nr_port.tables._layout.shape import STAND_IN, Row, Shape
from nr_port.tables._options import TableError, advice
from nr_port.tables._values.kinds import kind_of

_OPENS_A_NOTE = re.compile(
    r"(?i)(sources?|notes?|quellen?|fuentes?|fonte)\b.{0,12}:|[*†©]|\(\d+ rows"
)
# To give up more rows than this for each one that is kept is no way of reading the file.
_MOST_LOST = 4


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


def has_side_notes(row: Row, layout: Layout) -> bool:
    """Whether a whole row goes on with words, as a logger's first rows do with its details.

    An unquoted separator also makes a row longer, but it pushes a value out, or text along.
    """
    width, shape = layout.width, layout.shape
    own, extra = Row(row.line, row.cells[:width]), row.cells[width:]
    values, strays = shape.sort(own)
    # A stray word among the values is reported for its column, but more of them make a footnote.
    if not layout.headings or len(values) <= len(strays):
        return False
    last = own.cells[-1].strip()
    ends_in_text = last and (width - 1 not in shape.kinds or last in strays)
    first = extra[0].strip()
    is_pushed_out = kind_of(first) or shape.is_missing(first) or STAND_IN.fullmatch(first)
    return not ends_in_text and not (first and is_pushed_out)


def misfit_error(row: Row, count: int, layout: Layout, top: list[Row], word: str) -> TableError:
    """`count` is the number of rows from this one on."""
    last = [each for each in top if each.filled and not each.is_comment][-3:]
    others = [mark for mark in "\t;|," if all(mark in "".join(each.cells) for each in last)]
    ways = [advice("if that separates the columns", sep=mark) for mark in others]
    # A short first line with no header above it is likelier to be about the table.
    if len(row.cells) < layout.width and (layout.headings or row.line > layout.first_line):
        ways.append(advice("if short rows only lack their last values", fill=True))
    # Words show that another block starts there, and not merely a faulty row.
    is_words = row.values < 2 and not kind_of(row.words[0])
    if is_words or count <= _MOST_LOST * (row.line - layout.first_line):
        ways.append(advice("if the table ends above it", count, skip_last=count))
    model = "the header has" if layout.headings else "the other rows have"
    fields = counted(len(row.cells), "field")
    return TableError(f"{word} {row.line} has {fields} where {model} {layout.width}", *ways)
