"""Shows a result as text in a terminal, and as HTML in a notebook."""

import html
import math
import sys
import textwrap
from collections.abc import Sequence
from typing import Any, TypeAlias

from nr_port._support.exact_numbers import mantissa_and_exponent
from nr_port._support.text import aligned, printable, shown_rows

# A paragraph, or a table whose first row has the headings.
Block: TypeAlias = str | list[list[str]]
WIDTH = 92


def tag(name: str, text: str, style: str = "") -> str:
    start = f'{name} style="{style}"' if style else name
    return f"<{start}>{html.escape(printable(text))}</{name}>"


def html_table(
    rows: Sequence[Sequence[str]], style: str = "", caption: str = "", by_rows: bool = False
) -> str:
    """The headings are the first row or, with `by_rows`, the first cell of each row."""

    def cell(row: int, column: int, text: str) -> str:
        return tag("td" if (column if by_rows else row) else "th", text, style)

    lines = ("".join(cell(i, j, text) for j, text in enumerate(row)) for i, row in enumerate(rows))
    title = tag("caption", caption) if caption else ""
    return f"<table>{title}<tr>{'</tr><tr>'.join(lines)}</tr></table>"


def number_text(value: Any) -> str:
    """Without the name of its type, and with the digits that it carries. A long array is cut."""
    if hasattr(value, "__len__"):
        shown = ("..." if i is None else number_text(value[i]) for i in shown_rows(len(value)))
        return f"[{', '.join(shown)}]"
    mpmath = sys.modules.get("mpmath")  # the port alone does not load it
    if mpmath and isinstance(value, mpmath.mpf) and mpmath.isfinite(value):
        bits = mantissa_and_exponent(value)[0].bit_length()
        # The oracle confirms two digits more than it is asked for, and keeps 3 bits beyond those.
        return str(mpmath.nstr(value, max(int((bits - 7) * math.log10(2)), 15)))
    return str(value)


def wrapped(text: str) -> list[str]:
    return textwrap.wrap(printable(text), WIDTH, break_on_hyphens=False)


class Shown:
    """A base for a result that can describe itself in blocks."""

    def _blocks(self) -> list[Block]:
        raise NotImplementedError

    def __repr__(self) -> str:
        def lines(block: Block) -> list[str]:
            if isinstance(block, str):
                return wrapped(block)
            return [f"    {line}" for line in aligned(block, left=range(len(block[0])))]

        return "\n\n".join("\n".join(lines(block)) for block in self._blocks())

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """IPython would otherwise lay a list or a dict out in its own way."""
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        return "\n".join(
            tag("p", block) if isinstance(block, str) else html_table(block, "text-align: left")
            for block in self._blocks()
        )
