"""Each of the book's routines, described once: its arguments, its outputs and its limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar, cast

import numpy as np

from nr_port._book.inputs import finite_array, precision_name, rounded, working_type
from nr_port._support.types import Array, Real, Vector
from nr_port.results import (
    CrankResult,
    KendallResult,
    Ks2d1sResult,
    Ks2d2sResult,
    PearsnResult,
    Shares,
    Sort2Result,
    SpearResult,
)

Result = TypeVar("Result")
Kind = Literal["number", "positive", "unit", "vector", "sorted", "table", "model"]
_DIMENSIONS = {"number": 0, "positive": 0, "unit": 0, "vector": 1, "sorted": 1, "table": 2}


@dataclass(frozen=True)
class Routine(Generic[Result]):
    name: str
    arguments: dict[str, Kind]
    # None for a function with one value.
    result: Any = None
    # The groups of arguments that must have one length.
    samples: tuple[tuple[str, ...], ...] = ()
    fewest_points: int = 3
    # Beyond this the faithful code's 32-bit integers overflow. The oracle has no such limit.
    most_points: int = 2**29
    # How many leading outputs are arguments that the kernel rewrites.
    rewrites: int = 0
    can_pause: bool = False
    # Its inner loop runs this many times n², if it is quadratic.
    quadratic_steps: float = 0

    @property
    def outputs(self) -> tuple[str, ...]:
        return self.result._fields if self.result else ("value",)

    def pack(self, outputs: Sequence[Any]) -> Result:
        return cast(Result, self.result(*outputs) if self.result else outputs[0])

    def unpack(self, result: Any) -> dict[str, Any]:
        return dict(zip(self.outputs, result if self.result else [result], strict=True))

    def checked(self, values: Sequence[Any]) -> dict[str, Any]:
        """Return the arguments by name, unrounded, or raise if they lie outside the domain."""
        checked = {
            name: _checked(name, kind, value)
            for (name, kind), value in zip(self.arguments.items(), values, strict=True)
        }
        for sample in self.samples:
            names = " and ".join(sample)
            first, *others = (len(checked[name]) for name in sample)
            if others and others[0] != first:
                raise ValueError(f"{names} must have equal lengths, not {first} and {others[0]}")
            if first < self.fewest_points:
                points = "1 point" if self.fewest_points == 1 else f"{self.fewest_points} points"
                raise ValueError(f"{self.name} needs at least {points} in {names}, not {first}")
        return checked

    def working(self, values: Sequence[Any], precision: str) -> dict[str, Any]:
        """Return the checked arguments as copies in the working precision."""
        real = working_type(precision)
        working = self.checked(values)
        for name, kind in self.arguments.items():
            if kind == "model":
                continue
            working[name] = rounded(name, working[name], real)[()]
            if kind == "positive" and working[name] == 0:
                raise ValueError(
                    f"{name} must be positive, but rounds to 0 in {precision_name(real)} precision"
                )
        return working

    def points(self, arguments: dict[str, Any]) -> int:
        """The points in all its samples, or the cells of its table."""
        if "table" in arguments:
            return int(arguments["table"].size)
        return sum(len(arguments[sample[0]]) for sample in self.samples)

    def check_size(self, arguments: dict[str, Any]) -> None:
        for name, kind in self.arguments.items():
            if _DIMENSIONS.get(kind) and arguments[name].size > self.most_points:
                raise ValueError(
                    f"{name} has {arguments[name].size:,} points, but {self.name}'s 32-bit counts "
                    f"overflow beyond {self.most_points:,}"
                )


def _checked(name: str, kind: Kind, value: Any) -> Any:
    if kind == "model":
        if not callable(value):
            raise ValueError(f"{name} must be a function of (x, y), not {type(value).__name__}")
        return value
    array: Array = finite_array(name, value, _DIMENSIONS[kind])
    if kind == "positive" and not array > 0:
        raise ValueError(f"{name} must be positive, not {value}")
    if kind == "unit" and not 0 <= array <= 1:
        raise ValueError(f"{name} must lie in [0, 1], not {value}")
    if kind == "sorted" and np.any(array[1:] < array[:-1]):
        raise ValueError(f"{name} must be sorted in ascending order")
    if kind == "table" and array.size == 0:
        raise ValueError(f"{name} must have at least one cell")
    if kind == "table" and np.any(array < 0):
        raise ValueError(f"{name} contains a negative count")
    return array


_PAIR: dict[str, Kind] = {"x": "vector", "y": "vector"}
_XY = (("x", "y"),)

PEARSN = Routine[PearsnResult[Real]]("pearsn", _PAIR, PearsnResult, _XY, can_pause=True)
SPEAR = Routine[SpearResult[Real]]("spear", _PAIR, SpearResult, _XY, can_pause=True)
CRANK = Routine[CrankResult[Vector, Real]](
    "crank", {"w": "sorted"}, CrankResult, (("w",),), fewest_points=1, rewrites=1
)
SORT2 = Routine[Sort2Result[Vector]](
    "sort2", {"a": "vector", "b": "vector"}, Sort2Result, (("a", "b"),), fewest_points=1, rewrites=2
)
KENDL1 = Routine[KendallResult[Real]](
    "kendl1", _PAIR, KendallResult, _XY, fewest_points=2, most_points=65_536, quadratic_steps=0.5
)
KENDL2 = Routine[KendallResult[Real]](
    "kendl2", {"table": "table"}, KendallResult, quadratic_steps=0.5
)
QUADCT = Routine[Shares[Real]](
    "quadct",
    {"x": "number", "y": "number", "xx": "vector", "yy": "vector"},
    Shares,
    (("xx", "yy"),),
    fewest_points=1,
)
QUADVL = Routine[Shares[Real]]("quadvl", {"x": "number", "y": "number"}, Shares)
KS2D1S = Routine[Ks2d1sResult[Real]](
    "ks2d1s", _PAIR | {"model": "model"}, Ks2d1sResult, _XY, can_pause=True, quadratic_steps=1
)
KS2D2S = Routine[Ks2d2sResult[Real]](
    "ks2d2s",
    {"x1": "vector", "y1": "vector", "x2": "vector", "y2": "vector"},
    Ks2d2sResult,
    (("x1", "y1"), ("x2", "y2")),
    can_pause=True,
    quadratic_steps=1,
)
BETAI = Routine[Real]("betai", {"a": "positive", "b": "positive", "x": "unit"}, can_pause=True)
BETACF = Routine[Real]("betacf", {"a": "positive", "b": "positive", "x": "number"}, can_pause=True)
GAMMLN = Routine[Real]("gammln", {"x": "positive"})
ERFCC = Routine[Real]("erfcc", {"x": "number"})
PROBKS = Routine[Real]("probks", {"lam": "number"})

ROUTINES: dict[str, Routine[Any]] = {
    routine.name: routine for routine in list(globals().values()) if isinstance(routine, Routine)
}


def routine_named(name: str) -> Routine[Any]:
    if name.lower() not in ROUTINES:
        raise ValueError(f"no routine {name!r}; the routines are {', '.join(ROUTINES)}")
    return ROUTINES[name.lower()]
