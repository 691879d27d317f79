"""The stepper: one self-contained page that replays the port, statement by statement."""

import contextlib
import html
from dataclasses import dataclass
from typing import Any

from nr_port._book.routines import routine_named


@dataclass(repr=False)
class Stepper:
    """A notebook shows it in a frame. `html` is the whole page, to be written to a file."""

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
    """A page that steps through the port on these arguments. `precision` is as for `errors`.

    >>> stepper("erfcc", 0.5, precision="half")
    <the stepper for erfcc: show it in a notebook, or save its .html>
    """
    return Stepper(routine_named(routine).name, stepper_page(routine, arguments, "", precision))


def stepper_page(
    routine: str, arguments: Any, about: str, precision: Any, stage: Any = contextlib.nullcontext
) -> str:
    from nr_port.textbook._running.replay import page  # it loads mpmath

    return page(routine_named(routine), arguments, about, precision, stage)
