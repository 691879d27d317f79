"""What the plots share."""

from typing import Any, TypeAlias

from nr_port._support.text import printable

Axes: TypeAlias = Any

# Told apart with any common form of colour blindness.
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#666666"
PANEL = (5.4, 4.4)


def new_axes(count: int = 1) -> Any:
    from matplotlib import pyplot

    return pyplot.subplots(1, count, figsize=(count * PANEL[0], PANEL[1]), layout="constrained")[1]


def plain(text: object) -> str:
    """A user's text, with dollar signs kept from starting a formula."""
    return printable(str(text)).replace("$", r"\$")
