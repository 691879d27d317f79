"""Pictures of the book's routines against the oracle."""

import math
import warnings
from collections.abc import Sequence
from contextlib import suppress
from itertools import cycle
from typing import Any

import numpy as np

from nr_port import PauseWarning, fortran, oracle, port
from nr_port._book.inputs import working_type
from nr_port._support import compare
from nr_port._support.checks import check_choice
from nr_port._support.types import Precision
from nr_port.textbook._running.analysis.choosing import routine_meant, runs_of
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.arithmetic import values
from nr_port.textbook._running.arithmetic.choosing import format_of
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook.plots._axes import BLUE, GREY, ORANGE, Axes, new_axes

# By function: its fixed arguments, the range of the last, and that one's name.
SPECIAL: dict[str, tuple[tuple[float, ...], float, float, str]] = {
    "erfcc": ((), -3, 9, "x"),
    "gammln": ((), 0.05, 12, "x"),
    "gammq": ((8.5,), 0.05, 40, "x, with a = 8.5"),
    "probks": ((), 0.2, 6, "λ"),
    "betai": ((8.5, 0.5), 0.01, 0.999, "x, with a = 8.5 and b = 0.5"),
    "betacf": ((8.5, 0.5), 0.01, 0.86, "x, with a = 8.5 and b = 0.5"),
}
_MOST_OUTPUTS = 8
# By routine: its coefficient and p, and the largest n that is drawn by default.
BY_SIZE = {
    "pearsn": ("r", "prob", 10**5),
    "spear": ("rs", "probrs", 10**5),
    "kendl1": ("tau", "prob", 10**4),
}


def ulp_error(function: str, *, precision: Precision = "single", ax: Axes = None) -> Axes:
    """Plot the error of one of the book's special functions over a range of its argument.

    The error is in ulp, the gap between neighbouring floating-point numbers at the true value.

    Args:
        function: "erfcc", "gammln", "gammq", "probks", "betai" or "betacf".
        precision: "single" (as in the book) or "double".
        ax: The Matplotlib axes to draw on. By default, a new figure is made.

    >>> ulp_error("erfcc").get_title()
    'erfcc in single precision'
    """
    check_choice("function", function, list(SPECIAL))
    fixed, low, high, label = SPECIAL[function]
    real = working_type(precision)
    points = np.linspace(low, high, 600).astype(real)
    errors = [
        compare.ulps_from(
            getattr(port, function)(*fixed, x, precision=precision),
            getattr(oracle, function)(*fixed, x, digits=25),
            real,
        )
        for x in points
    ]
    ax = new_axes() if ax is None else ax
    ax.plot(points, errors, ".", color=BLUE, markersize=3)
    ax.axhline(0.5, color=GREY, linewidth=0.8, label="correctly rounded, at worst")
    ax.set_yscale("symlog", linthresh=1)
    ax.set(title=f"{function} in {precision} precision", xlabel=label, ylabel="error in ulp")
    ax.set_ylim(0, 4 * max(*filter(math.isfinite, errors), 0.3))
    ax.legend(fontsize=8, loc="upper left", frameon=False)
    return ax


def right_digits(routine: str, *, sizes: Sequence[int] | None = None, ax: Axes = None) -> Axes:
    """Plot the correct digits of a coefficient and its p-value against the sample size.

    There are curves for single and double precision. Each point is the median over three random
    normal samples with fixed seeds. Their correlation is about 2/√n, so that the p-value stays near
    0.05.

    Args:
        routine: "pearsn", "spear" or "kendl1".
        sizes: The sample sizes. By default they run from 10 to 100,000, or to 10,000 for kendl1.
            Without the compiled Fortran they stop at a tenth of that.
        ax: The Matplotlib axes to draw on. By default, a new figure is made.

    >>> right_digits("pearsn", sizes=[10, 100]).get_ylabel()
    'right digits'
    """
    check_choice("routine", routine, list(BY_SIZE))
    *outputs, most = BY_SIZE[routine]
    # The two have the same bits, and the compiled one can go further.
    module, most = (fortran, most) if fortran.available() else (port, most // 10)
    sizes = (
        sizes
        or np.geomspace(10, most, 2 * round(math.log10(most)) - 1).round().astype(int).tolist()
    )

    def measured(n: int, seed: int) -> Any:
        x, noise = np.random.default_rng(seed).standard_normal((2, n))
        x, y = x.astype(np.float32), (noise + 2 / math.sqrt(n) * x).astype(np.float32)
        true = getattr(oracle, routine)(x, y, digits=25)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PauseWarning)
            found = [getattr(module, routine)(x, y, precision=p) for p in ("single", "double")]
        return [
            [compare.right_digits(getattr(f, o), getattr(true, o)) for o in outputs] for f in found
        ]

    digits = np.median(
        np.minimum([[measured(n, seed) for seed in range(3)] for n in sizes], 17), axis=1
    )
    ax = new_axes() if ax is None else ax
    for i, (precision, color) in enumerate((("single", ORANGE), ("double", BLUE))):
        for j, style in enumerate(("o-", "s--")):
            ax.plot(
                sizes,
                digits[:, i, j],
                style,
                color=color,
                markersize=4,
                label=f"{outputs[j]}, {precision}",
            )
    ax.set(
        xscale="log",
        ylim=(0, 20.5),
        yticks=range(0, 17, 2),
        title=routine,
        xlabel="n",
        ylabel="right digits",
    )
    ax.legend(fontsize=8, ncols=2, loc="upper center", frameon=False)
    return ax


def digits_by_bits(
    routine: Any,
    *arguments: Any,
    bits: Sequence[int] = range(4, 65, 2),
    rounding: str = "nearest",
    true: Any = None,
    ax: Axes = None,
) -> Axes:
    """Plot the correct digits of each output against the precision that it is computed in.

    Where a curve levels off, the remaining error comes from the method and not from rounding. A
    curve has a gap where the arguments do not fit the precision, or a function fails or does not
    end.

    Args:
        routine: The name of one of the book's routines, such as "pearsn", or a Python function. To
            compare several on the same arguments, give a list of them.
        *arguments: The arguments, such as x and y.
        bits: The precisions to try, as numbers of significant bits.
        rounding: "nearest", "chop", "up" or "down".
        true: Where a function's true values come from, as in `errors`. A routine in the list is
            always compared with its own oracle.
        ax: The Matplotlib axes to draw on. By default, a new figure is made.

    >>> digits_by_bits("erfcc", 0.5, bits=[8, 16, 24, 32]).get_xlabel()
    'significant bits'
    """
    is_list = isinstance(routine, list | tuple)
    formats = [format_of(count, rounding) for count in bits]
    calls = [
        runs_of(each, arguments, format_of(max(bits)), None if routine_meant(each) else true)
        for each in (routine if is_list else [routine])
    ]
    if not calls:
        raise ValueError("the list of functions is empty")
    held, markers = np.multiply(bits, math.log10(2)), cycle("os^vD<>P")
    ax = new_axes() if ax is None else ax
    ax.plot(bits, held, ":", color=GREY, label="all that the bits can hold")
    for call in calls:
        for name, digits in list(_digits_in(formats, call).items())[:_MOST_OUTPUTS]:
            label = f"{call.name}, {name}".removesuffix(", value") if is_list else name
            # An exact result is drawn just over the line.
            digits = np.minimum(digits, held + 2)
            ax.plot(bits, digits, marker=next(markers), markersize=3, label=_as_label(label))
    title = "" if is_list else calls[0].name
    ax.set(title=title, xlabel="significant bits", ylabel="right digits")
    ax.set_ylim(bottom=0)
    ax.legend(fontsize=8, loc="upper left", frameon=False)
    return ax


def _as_label(name: str) -> str:
    """Matplotlib hides a label that starts with an underscore, and reads $ as mathematics."""
    return (" " if name.startswith("_") else "") + name.replace("$", r"\$")


def _digits_in(formats: Sequence[Format], call: Runs) -> dict[str, Any]:
    digits = {name: np.full(len(formats), math.nan) for name in call.true}
    for place, format in enumerate(formats):
        with suppress(ValueError):
            for name, value in call.values_in(format).items():
                digits[name][place] = values.right_digits(value, call.true[name])
    return digits
