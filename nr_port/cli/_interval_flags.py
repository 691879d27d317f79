"""The flags that ask for confidence intervals."""

import re
from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated, Any, NamedTuple

import typer

from nr_port.cli._flags import with_flags

_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)%?")


class IntervalMethod(StrEnum):
    auto = "auto"
    formula = "formula"
    robust = "robust"


class IntervalRequest(NamedTuple):
    level: float
    method: Any


def with_level(arguments: Sequence[str]) -> list[str]:
    """Give a bare --ci its level, since Typer has no flag whose value may be left out."""
    following = [*arguments[1:], ""]
    return [
        "--ci=95" if argument == "--ci" and not _NUMBER.fullmatch(after) else argument
        for argument, after in zip(arguments, following, strict=False)
    ]


def _interval(
    ci: Annotated[
        str | None,
        typer.Option(
            metavar="[LEVEL]",
            help="Add confidence intervals, at 95% unless you give another level, such as 90.",
        ),
    ] = None,
    ci_method: Annotated[
        IntervalMethod | None,
        typer.Option(
            help="The usual formula, or a robust interval that does not assume normal data."
        ),
    ] = None,
) -> IntervalRequest | None:
    if ci is None and ci_method is None:
        return None
    return IntervalRequest(
        _level("95" if ci is None else ci), ci_method.value if ci_method else "auto"
    )


def _level(text: str) -> float:
    number = float(text.rstrip("%")) if _NUMBER.fullmatch(text) else 0
    level = number / 100 if number > 1 or text.endswith("%") else number
    # Lower than a half, it is more likely a column's number or a test's level.
    if not 0.5 <= level < 1:
        raise ValueError(
            f"--ci takes a level from 50 to under 100, such as 95 or 0.95, not {text!r}"
        )
    return level


asks_for_intervals = with_flags("interval", _interval)
