"""The --plot flag: a figure that is checked before the work, and written whole after it."""

import io
import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from nr_port._support.writing import check_output, write_whole
from nr_port.cli._progress import working

PlotOption = Annotated[
    str | None,
    typer.Option("--plot", metavar="FILE", help="Draw a figure into this .png, .svg or .pdf file."),
]


def check_plot(path: str | None, inputs: Iterable[str | None]) -> None:
    if path is None:
        return
    from nr_port.textbook import DATASETS

    files = [
        each
        for name in inputs
        for each in (name, DATASETS[name].path if name in DATASETS else None)
    ]
    check_output(path, files, [Path(path).suffix.lower()])
    if Path(path).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ValueError(f"--plot needs a name that ends in .png, .svg or .pdf, not {path!r}")
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # its font cache is no news
    import_module("nr_port.textbook.plots")


@contextmanager
def panels(path: str, rows: int, columns: int) -> Iterator[Any]:
    """Yield a grid of axes, and save it afterwards."""
    from matplotlib.figure import Figure

    from nr_port.textbook.plots.internal import PANEL

    figure = Figure((columns * PANEL[0], rows * PANEL[1]), dpi=110, layout="constrained")
    content = io.BytesIO()
    with working(f"drawing {path}"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # the command has given these already
        yield figure.subplots(rows, columns, squeeze=False)
        figure.savefig(content, format=Path(path).suffix[1:].lower())
    write_whole(path, content.getvalue())
