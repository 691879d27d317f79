"""The stepper: one self-contained page that replays a run, statement by statement."""

import contextlib
import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(repr=False)
class Stepper:
    """A web page that steps through a routine. A notebook displays it in a frame.

    Attributes:
        routine: The name of the routine or function.
        html: The whole page as text, which you can write to a file in UTF-8.
    """

    routine: str
    html: str

    def __repr__(self) -> str:
        return f"<the stepper for {self.routine}: show it in a notebook, or save its .html>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="{html.escape(self.routine)}, step by step" sandbox="allow-scripts" '
            f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(self.html)}">'
            "</iframe>"
        )


def stepper(
    routine: str | Callable[..., Any],
    *arguments: Any,
    precision: str | int = "single",
    rounding: str = "nearest",
    true: str | Callable[..., Any] | None = None,
) -> Stepper:
    """Make a web page on which you can step through a routine or your own function.

    Args:
        routine: The name of one of the book's routines, such as "pearsn", or a Python function.
        *arguments: Its arguments, such as x and y.
        precision: "half", "bfloat16", "single", "double", a number of significant bits, or a
            number of decimal digits, as in "4 digits".
        rounding: "nearest", "chop", "up" or "down".
        true: Where a function's true values come from, as in `errors`.

    Returns:
        A `Stepper`. Display it in a notebook, or write its `html` to a file.

    >>> stepper("erfcc", 0.5, precision="half")
    <the stepper for erfcc: show it in a notebook, or save its .html>
    """
    return stepper_of(routine, arguments, "", precision, rounding, true)


def stepper_of(
    subject: Any,
    arguments: Sequence[Any],
    about: str,
    precision: Any,
    rounding: str = "nearest",
    true: Any = None,
    stage: Any = contextlib.nullcontext,
) -> Stepper:
    # These load mpmath.
    from nr_port.textbook._running.arithmetic.choosing import format_of
    from nr_port.textbook._running.pages.replay import page

    return Stepper(*page(subject, arguments, about, format_of(precision, rounding), true, stage))
