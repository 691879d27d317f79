"""The flags that choose how a p-value is found."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import Annotated, Any

import typer

from nr_port.cli._flags import with_flags
from nr_port.cli._output import note

Method = StrEnum("Method", "asymptotic exact permutation auto")
Ks2dMethod = StrEnum("Ks2dMethod", "asymptotic calibrated exact permutation auto")


def _drawing(
    reps: Annotated[
        int,
        typer.Option(min=1, metavar="N", help="How many random shuffles a permutation test makes."),
    ] = 9999,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="The seed of those shuffles.")] = 0,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The largest number of threads to use.")
    ] = None,
) -> dict[str, Any]:
    return {"n_resamples": reps, "rng": seed, "workers": workers}


takes_draws = with_flags("drawing", _drawing)


def in_flags(message: str) -> str:
    """A warning's remedy, as it is typed here."""
    for keyword, flag in (("the interval's method", "--ci-method"), ("use method", "use --method")):
        message = message.replace(keyword, flag)
    return message.replace("n_resamples=", "--reps ").replace("n_resamples", "--reps")


@contextmanager
def speaking_of_flags() -> Iterator[None]:
    """Around a call of nr_port.stats, whose refusals and warnings speak of keywords."""
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield
    except ValueError as error:
        raise ValueError(in_flags(str(error))) from None
    for warning in caught or ():
        note(in_flags(str(warning.message)))


def draws_of(testing: dict[str, Any]) -> dict[str, int]:
    """What the JSON needs for a permutation test to be repeated."""
    drawn = {"reps": testing["n_resamples"], "seed": testing["rng"]}
    return drawn if testing["method"] == "permutation" else {}


def method_text(method: str, testing: dict[str, Any]) -> str:
    if method == "permutation":
        return f"permutation, {testing['n_resamples']:,} draws, seed {testing['rng']}"
    return method
