"""The stepper: one self-contained page that replays the port, statement by statement."""

import contextlib
import html
from dataclasses import dataclass
from typing import Any

from nr_port._book.routines import routine_named


@dataclass(repr=False)
class Stepper:
    """A web page that steps through a routine. A notebook displays it in a frame.

    Attributes:
        routine: The name of the routine.
        html: The whole page as text, which you can write to a file in UTF-8.
    """

    routine: str
    html: str

    def __repr__(self) -> str:
        return f"<the stepper for {self.routine}: show it in a notebook, or save its .html>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="{self.routine}, step by step" sandbox="allow-scripts" '
            f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(self.html)}">'
            "</iframe>"
        )


def stepper(routine: str, *arguments: Any, precision: str | int = "single") -> Stepper:
    """Make a web page on which you can step through a routine, one statement at a time.

    Args:
        routine: The name of one of the book's routines, such as "pearsn".
        *arguments: The arguments of that routine, such as x and y.
        precision: "half", "bfloat16", "single", "double", or a number of significant bits.

    Returns:
        A `Stepper`. Display it in a notebook, or write its `html` to a file.

    >>> stepper("erfcc", 0.5, precision="half")
    <the stepper for erfcc: show it in a notebook, or save its .html>
    """
    return Stepper(routine_named(routine).name, stepper_page(routine, arguments, "", precision))


def stepper_page(
    routine: str, arguments: Any, about: str, precision: Any, stage: Any = contextlib.nullcontext
) -> str:
    from nr_port.textbook._running.pages.replay import page  # it loads mpmath

    return page(routine_named(routine), arguments, about, precision, stage)
