"""The argument lists of each edition, and whether a routine's interface is one of them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from nr_port._book.routines import ROUTINES
from nr_port.validation._subjects.subject import NotJudgedError

Role = Literal["number", "output", "length", "vector", "table", "counts", "model", "cdf"]

_LENGTHS = ("n", "n1", "n2", "rows", "columns", "leading", "second")
# Our name for an argument through which a subroutine gives what a function would return.
VALUE = "value"
_WORK = ("work1", "work2")
_IN_WORDS: dict[Role, str] = {
    "number": "real {}",
    "output": "real {}",
    "length": "integer {}",
    "vector": "real {}(:)",
    "table": "real {}(:,:)",
    "counts": "integer {}(:,:)",
    "model": "subroutine {}",
    "cdf": "function {}",
}


def arguments_of(target: str) -> dict[str, Role]:
    """Fortran 77's argument list, from which the other editions' only leave some out."""
    if target == "ks2d":
        book = arguments_of("ks2d2s").items()
        return {name: role for name, role in book if role != "output"} | {"pvalue": "output"}
    if target not in ROUTINES:
        return {"x": "vector", "y": "vector", "n": "length", "pvalue": "output"}
    routine = ROUTINES[target]
    roles: dict[str, Role] = dict.fromkeys(routine.outputs, "output")
    roles |= dict.fromkeys(routine.arguments, "number")
    roles |= {name: "vector" for sample in (*routine.samples, _WORK) for name in sample}
    roles |= dict.fromkeys(_LENGTHS, "length")
    roles |= {"table": "table" if target == "kendl2" else "counts", "model": "model", "cdf": "cdf"}
    names = routine.fortran_77.split() or routine.arguments
    return {name: roles[name] for name in names}


def is_function(target: str) -> bool:
    return target not in ROUTINES or not ROUTINES[target].fortran_77


def extents(target: str, name: str) -> list[str]:
    """The arguments that hold the size of an array."""
    if name == "table":
        return ["rows", "columns"]
    if "n" in arguments_of(target):
        return ["n"]
    first_sample = ROUTINES["ks2d2s" if target == "ks2d" else target].samples[0]
    return ["n1" if name in first_sample else "n2"]


def stored_extents(target: str, name: str) -> list[str]:
    """kendl2's table is the corner of a larger array."""
    return ["leading", "second"] if (target, name) == ("kendl2", "table") else extents(target, name)


@dataclass(frozen=True)
class Edition:
    name: str
    left_out: tuple[str, ...]
    # Why its answers need not have Fortran 77's bits, if there is a reason.
    other_bits: str = ""

    def arguments(self, target: str) -> dict[str, Role]:
        return {n: role for n, role in arguments_of(target).items() if n not in self.left_out}


FORTRAN_77 = Edition("Fortran 77", ())
FORTRAN_90 = Edition(
    "Fortran 90",
    _LENGTHS + _WORK,
    "The Fortran 90 edition cannot be held to Fortran 77's bits: it sums in its own order.",
)
C = Edition(
    "C",
    ("leading", "second", *_WORK),
    "The C edition cannot have Fortran 77's bits: C promotes to double inside expressions.",
)
CPP = Edition(
    "C++",
    _LENGTHS + _WORK,
    "The third edition cannot have Fortran 77's bits: it has its own methods and constants.",
)
# The second edition in C++, and other code that holds its arrays in classes.
OTHER_CPP = Edition(
    "C++",
    _LENGTHS + _WORK,
    "C++ cannot be held to Fortran 77's bits: it promotes to double inside expressions.",
)


@dataclass(frozen=True)
class Parameter:
    """A dummy argument, or a function's result."""

    # As a message shows it.
    text: str
    # The parts that it could play. In C, a pointer may be an output or a vector.
    roles: Collection[Role]
    # How a wrapper declares one of its numbers, and the bytes in one.
    type: str
    size: int
    name: str = ""
    # Whether it is an array that knows its own length.
    has_length: bool = False


def fitted(
    target: str,
    found: str,
    parameters: Sequence[Parameter],
    result: Parameter | None,
    editions: Sequence[Edition],
) -> Edition:
    """The first edition whose argument list this is. `found` names the routine and its place."""
    is_right_kind = bool(result and "number" in result.roles) if is_function(target) else not result
    for edition in editions:
        roles = edition.arguments(target).values()
        if is_right_kind and len(roles) == len(parameters):  # noqa: SIM102
            if all(role in each.roles for role, each in zip(roles, parameters, strict=True)):
                return edition
    raise misfit(target, found, shown_interface(parameters, result), editions)


def shown_interface(parameters: Sequence[Parameter], result: Parameter | None) -> str:
    listed = ", ".join(each.text for each in parameters)
    return f"({listed})" + (f" returning {result.text}" if result else "")


def misfit(target: str, found: str, interface: str, editions: Sequence[Edition]) -> NotJudgedError:
    lists: dict[str, str] = {}
    for edition in editions:
        words = (_IN_WORDS[role].format(n) for n, role in edition.arguments(target).items())
        text = f"({', '.join(words)})" + (" returning real" if is_function(target) else "")
        lists.setdefault(text, edition.name)
    expected = " or ".join(f"{text} as in {name}" for text, name in lists.items())
    return NotJudgedError(
        f"the arguments of {found} fit no edition: found {interface}; expected {expected}"
    )


def precision_of(passed: Mapping[str, Parameter], result: Parameter | None, target: str) -> str:
    """The lowest among its reals, since that limits its answers."""
    roles = arguments_of(target) | {VALUE: "output"}
    reals = [p for n, p in passed.items() if roles[n] in ("number", "output", "vector", "table")]
    return "single" if any(each and each.size < 8 for each in [*reals, result]) else "double"
