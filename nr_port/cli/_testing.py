"""The flags that choose how a p-value is found."""

from enum import StrEnum
from typing import Annotated, Any

import typer

from nr_port.cli._files import with_flags


class Method(StrEnum):
    asymptotic = "asymptotic"
    exact = "exact"
    permutation = "permutation"
    auto = "auto"


def _testing(
    method: Annotated[Method, typer.Option(help="How to find p.")] = Method.asymptotic,
    reps: Annotated[int, typer.Option(min=1, help="The draws of a permutation test.")] = 9999,
    seed: Annotated[int, typer.Option(min=0, help="The seed of those draws.")] = 0,
    workers: Annotated[int | None, typer.Option(min=1, help="The most threads to use.")] = None,
) -> dict[str, Any]:
    return {"method": method.value, "n_resamples": reps, "rng": seed, "workers": workers}


chooses_method = with_flags("testing", _testing)


def draws_of(testing: dict[str, Any]) -> dict[str, int]:
    """What the JSON needs for a permutation test to be repeated."""
    drawn = {"reps": testing["n_resamples"], "seed": testing["rng"]}
    return drawn if testing["method"] == "permutation" else {}


def method_text(method: str, testing: dict[str, Any]) -> str:
    if method == "permutation":
        return f"permutation, {testing['n_resamples']:,} draws, seed {testing['rng']}"
    return method
