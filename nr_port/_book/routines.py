"""What follows from a routine's description: its arguments, its outputs and its limits."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar, get_origin

import numpy as np

from nr_port._book import inputs
from nr_port._book.inputs import Kind
from nr_port._support.carried import one_unit
from nr_port._support.guessed_names import TOPICS
from nr_port._support.guesses import look_up

_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Routine:
    # The bodiless function in descriptions.py, for its signature and docstring.
    description: Callable[..., Any]
    section: str
    arguments: dict[str, Kind]
    # The named tuple that it returns, or None for a function with one value.
    result: Any
    # The groups of arguments that must have one length.
    samples: tuple[tuple[str, ...], ...]
    # The pairs of arguments that are compared, and so must not be in different units.
    compared: tuple[tuple[str, str], ...] = ()
    fewest_points: int = 3
    # Beyond this the faithful code's 32-bit integers overflow. The oracle has no such limit.
    most_points: int = 2**29
    # How many leading outputs are arguments that the kernel rewrites.
    rewrites: int = 0
    can_pause: bool = False
    # Its inner loop runs this many times n², if it is quadratic.
    quadratic_steps: float = 0
    # The routines that it calls, each with the output that comes from it, or "" if all do.
    helpers: dict[str, str] = field(default_factory=dict, compare=False)
    # What its public function must be told, to do as the book's does.
    book_keywords: dict[str, bool] = field(default_factory=dict, compare=False)
    # Its scalar arguments in the example that `check` and `explain` show.
    example: tuple[float, ...] = ()
    # A subroutine's argument list in the book, for calling users' copies. A function's is ours.
    fortran_77: str = ""

    @property
    def name(self) -> str:
        return self.description.__name__

    @property
    def outputs(self) -> tuple[str, ...]:
        return self.result._fields if self.result else ("value",)

    @property
    def has_status(self) -> bool:
        return self.can_pause or bool(self.names_of(*inputs.CALLBACKS))

    def names_of(self, *kinds: Kind) -> list[str]:
        return [name for name, kind in self.arguments.items() if kind in kinds]

    def pack(self, outputs: Sequence[Any]) -> Any:
        return self.result(*outputs) if self.result else outputs[0]

    def unpack(self, result: Any) -> dict[str, Any]:
        return dict(zip(self.outputs, result if self.result else [result], strict=True))

    def checked(self, values: Sequence[Any]) -> dict[str, Any]:
        """Return the arguments by name, unrounded, or raise if they lie outside the domain."""
        if len(values) != len(self.arguments):
            names = ", ".join(self.arguments)
            raise ValueError(f"{self.name} takes {names}, not {len(values)} arguments")
        checked = {
            name: inputs.checked(name, kind, value)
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
        given = dict(zip(self.arguments, values, strict=True))
        for pair in self.compared:
            one_unit(" and ".join(pair), filter(None, (inputs.unit(k, given[k]) for k in pair)))
        return checked

    def working(self, values: Sequence[Any], precision: str) -> dict[str, Any]:
        """Return the checked arguments, with the reals as copies in the working precision."""
        real = inputs.working_type(precision)
        working = self.checked(values)
        for name, kind in self.arguments.items():
            if kind in (*inputs.CALLBACKS, "counts"):
                continue
            working[name] = inputs.rounded(name, working[name], real)[()]
            if kind == "positive" and working[name] == 0:
                raise ValueError(
                    f"{name} must be positive, but rounds to 0 in {precision} precision"
                )
        return working

    def points(self, arguments: dict[str, Any]) -> int:
        """The points in all its samples, or the cells of its table."""
        if "table" in arguments:
            return int(arguments["table"].size)
        return sum(len(arguments[sample[0]]) for sample in self.samples)

    def passes(self, arguments: dict[str, Any]) -> float:
        """Roughly how often its inner loops run. A sort takes some 20 passes for each point."""
        points = self.points(arguments)
        return max(self.quadratic_steps * points**2, 20 * points)

    def check_limits(self, arguments: dict[str, Any]) -> None:
        """Raise if the book's integers or fixed arrays cannot hold the arguments."""
        for name in self.names_of("vector", "sorted", "table"):
            if arguments[name].size > self.most_points:
                raise ValueError(
                    f"{name} has {arguments[name].size:,} points, but {self.name}'s 32-bit counts "
                    f"overflow beyond {self.most_points:,}"
                )
        for name in self.names_of("counts"):
            table = arguments[name]
            if max(table.shape) > 100:
                raise ValueError(
                    f"{name} is {len(table):,} by {table.shape[1]:,}, but {self.name} takes at "
                    "most 100 rows and 100 columns"
                )
            for count in table.ravel().tolist():
                if count > np.iinfo(np.int32).max or count != int(count):
                    raise ValueError(
                        f"{name} contains {count}, but {self.name} takes only whole counts that "
                        "fit 32 bits (up to 2,147,483,647)"
                    )


ROUTINES: dict[str, Routine] = {}


def describe(
    section: str, samples: Sequence[str] = (), **fields: Any
) -> Callable[[_Function], _Function]:
    """Enter a description in ROUTINES. Each sample is a string of names, such as "x y"."""

    def enter(description: _Function) -> _Function:
        signature = inspect.signature(description)
        arguments = {
            name: parameter.annotation.__metadata__[0]
            for name, parameter in signature.parameters.items()
            if parameter.kind is not parameter.KEYWORD_ONLY
        }
        returned = get_origin(signature.return_annotation)
        result = returned if hasattr(returned, "_fields") else None
        groups = tuple(tuple(sample.split()) for sample in samples)
        routine = Routine(description, section, arguments, result, groups, **fields)
        ROUTINES[routine.name] = routine
        return description

    return enter


def routine_named(name: str) -> Routine:
    if name.lower() not in ROUTINES:
        topic = look_up(name, TOPICS)
        if topic and topic.routine:
            raise ValueError(
                f"no routine {name!r}; the book's for {topic.title} is {topic.routine}"
            )
        raise ValueError(f"no routine {name!r}; the routines are {', '.join(ROUTINES)}")
    return ROUTINES[name.lower()]


def helpers_of(name: str) -> list[str]:
    """The routines that it calls, at any remove. A helper comes before those that call it."""
    direct = ROUTINES[name].helpers if name in ROUTINES else ()
    return list(dict.fromkeys(each for helper in direct for each in [*helpers_of(helper), helper]))
