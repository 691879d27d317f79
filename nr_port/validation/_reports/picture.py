"""A special function's right digits over its arguments: a curve for one, and maps for more."""

import base64
import io
import math
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any

import numpy as np

from nr_port._variants.targets import FUNCTIONS, deviations_from_the_mean
from nr_port.validation._cases.case import has_an_infinite_argument
from nr_port.validation._reports.findings import Findings

# Told apart with any common form of colour blindness.
_BLUE, _ORANGE, _GREY = "#0072b2", "#d55e00", "#999999"
_PANEL = (5.4, 4.0)


def has_picture(report: Findings) -> bool:
    return report.statistic in FUNCTIONS and not report.faithful and bool(report.verdicts)


def can_draw() -> bool:
    return find_spec("matplotlib") is not None


def picture(reports: Sequence[Findings], file_format: str) -> bytes:
    """A row for each report."""
    from matplotlib.figure import Figure

    figure = Figure((2 * _PANEL[0], len(reports) * _PANEL[1]), dpi=100, layout="constrained")
    for row, report in zip(
        figure.subfigures(len(reports), squeeze=False)[:, 0], reports, strict=True
    ):
        row.suptitle(f"{report.statistic}, {report.precision} precision")
        (_curve if len(report.tried) == 1 else _maps)(row, report)
    content = io.BytesIO()
    figure.savefig(content, format=file_format)
    return content.getvalue()


def picture_in_html(report: Findings) -> str:
    if not can_draw():
        return "<p>With Matplotlib installed, a picture of the right digits would be here.</p>"
    source = f"data:image/png;base64,{base64.b64encode(picture([report], 'png')).decode()}"
    return f'<img src="{source}" alt="Right digits over the arguments" style="max-width: 100%">'


def _columns(report: Findings) -> tuple[dict[str, Any], Any, Any, Any]:
    """Each argument, the right digits, and which cases failed and which were refused."""
    verdicts = [each for each in report.verdicts if not has_an_infinite_argument(each.case)]
    arguments = {k: np.array([v.case.arguments[k] for v in verdicts]) for k in report.tried}
    digits = np.array([v.measures.get("value", 0 if v.failure else math.nan) for v in verdicts])
    has_failed, was_refused = (
        np.array([bool(getattr(v, name)) for v in verdicts]) for name in ("failure", "refused_at")
    )
    return arguments, digits, has_failed, was_refused


def _curve(figure: Any, report: Findings) -> None:
    arguments, digits, has_failed, _ = _columns(report)
    ((name, x),) = arguments.items()
    ax = figure.subplots()
    # A few far-off cases would squeeze the rest, so only a failure among them widens the axis.
    ends = [*np.quantile(x, [0.002, 0.97]), *x[has_failed]]
    if max(ends) > 100:
        ax.set_xscale("symlog", linthresh=1 if report.statistic == "gammln" else 10, linscale=2)
    is_shown = (min(ends) <= x) & (x <= max(ends))
    for chosen, style, colour, label in (
        (~has_failed, ".", _BLUE, "passes"),
        (has_failed, "x", _ORANGE, "fails"),
    ):
        ax.plot(
            x[chosen & is_shown],
            digits[chosen & is_shown],
            style,
            color=colour,
            markersize=4,
            label=label,
        )
    ax.set(xlabel=name, ylabel="right digits (17 is exact)", ylim=(-0.5, 17.5))
    figure.legend(loc="outside right center", frameon=False)


def _maps(figure: Any, report: Findings) -> None:
    arguments, digits, has_failed, was_refused = _columns(report)
    rows = zip(*arguments.values(), strict=True)
    deviations = np.clip([deviations_from_the_mean(*row) for row in rows], -100, 100)
    second = "b" if "b" in arguments else "x"
    size_name = "a + b" if "b" in arguments else "a"
    size = arguments["a"] + arguments.get("b", 0)
    # An x of 0, or of 1e30, is drawn at the edge.
    panels = [
        (arguments["a"], np.clip(arguments[second], 1e-4, 1e8), "a", second, "log"),
        (size, deviations, size_name, "standard deviations of x from the mean", "symlog"),
    ]
    order = np.argsort(-digits)  # the worst on top
    axes = figure.subplots(1, 2)
    for ax, (across, up, across_name, up_name, scale) in zip(axes, panels, strict=True):
        ax.set(xscale="log", yscale=scale, xlabel=across_name, ylabel=up_name)
        points = ax.scatter(
            across[order], up[order], c=digits[order], s=9, cmap="viridis", vmin=0, vmax=17
        )
        ax.plot(
            across[was_refused], up[was_refused], "+", color=_GREY, markersize=4, label="refused"
        )
        ax.plot(
            across[has_failed],
            up[has_failed],
            "o",
            color=_ORANGE,
            fillstyle="none",
            markersize=5,
            markeredgewidth=0.6,
            label="fails",
        )
    figure.colorbar(points, ax=axes, label="right digits (17 is exact)")
    figure.legend(
        *ax.get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False
    )
