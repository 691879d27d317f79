"""A test case, and the targets that cases are for."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nr_port import quadvl
from nr_port._book.routines import ROUTINES
from nr_port._support.guessed_names import likeliest_target
from nr_port._variants.targets import TARGETS, function_of, size_of

LATEST_SUITE = 4
_PYTHON_OPTIONS = {"mask", "levels", "alternative", "confidence_level", "same_arrays"}


def check_target(target: str) -> None:
    if target in TARGETS:
        return
    meant = likeliest_target(str(target)[:100], TARGETS)
    guess = f" Did you mean {meant!r}?" if meant else ""
    raise ValueError(
        f"there is no statistic or routine named {target!r}.{guess} The name must be one of "
        f"{', '.join(TARGETS)}"
    )


def check_suite(suite: int) -> int:
    if isinstance(suite, bool) or suite not in range(1, LATEST_SUITE + 1):
        raise ValueError(f"the suite must be from 1 to {LATEST_SUITE}, not {suite!r}")
    return int(suite)


class Sample(NamedTuple):
    """A case that has yet to be given its target."""

    tier: str
    group: str
    name: str
    label: str
    values: tuple[Any, ...]
    options: dict[str, Any] | None = None


@dataclass(frozen=True)
class Case:
    """One test case: an input on which a function is judged.

    Attributes:
        id: The case's name, as "statistic/group/name". It is the same in every release.
        tier: "core" for ordinary data, which decide the verdict, or "edge" for extreme or
            unusual data, which count only with `strict`.
        group: The family of cases that it belongs to, such as "ties-in-x".
        label: A description of the data, in words.
        arguments: The arguments by name, as numbers and lists of numbers.
        options: Anything unusual about the call. "dtype", "levels", or "mask" with "mask_y" say
            how the data are held, if not as doubles. "alternative" and "confidence_level" ask for
            a one-sided p-value and an interval. "same_arrays" reuses the previous call's arrays.
        target: The statistic or routine that the case is for.
        needs_python: Whether the case holds something that cannot be sent to another language.
        size: The length of the longest argument.

    >>> from nr_port.validation import cases
    >>> case = cases("spearman", suite=1)[0]
    >>> case.tier, case.label
    ('core', '3 distinct points with a rising trend')
    >>> x, y = case.python_arguments()
    >>> x.shape
    (3,)
    """

    id: str
    tier: str
    group: str
    label: str
    arguments: dict[str, Any] = field(repr=False, compare=False)
    options: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def __str__(self) -> str:
        return self.id

    @property
    def target(self) -> str:
        return self.id.partition("/")[0]

    @property
    def needs_python(self) -> bool:
        """Whether it holds something that JSON cannot carry to another language."""
        is_wide = any(isinstance(v, str) and v.startswith("wide") for v in self.arguments.values())
        return is_wide or bool(_PYTHON_OPTIONS & set(self.options))

    @property
    def size(self) -> int:
        """The length of its longest argument."""
        return size_of(self.arguments)

    def python_arguments(self, precision: str = "double") -> list[Any]:
        """Return new copies of the arguments, as a Python function receives them.

        Args:
            precision: "single" or "double": the precision of the model that ks2d1s is given.
        """
        arguments: dict[str, Any] = {}
        book_quadvl: Any = quadvl
        for name, value in self.arguments.items():
            if name in ("model", "cdf"):
                arguments[name] = function_of(value, partial(book_quadvl, precision=precision))
            elif isinstance(value, list):
                dtype = self.options.get("dtype", float) if name == "x" else float
                arguments[name] = np.array(value, dtype)
            else:
                arguments[name] = float(value)
        if "mask" in self.options:
            arguments["x"] = np.ma.array(arguments["x"], mask=self.options["mask"])
            arguments["y"] = np.ma.array(arguments["y"], mask=self.options["mask_y"])
        if "levels" in self.options:
            import pandas

            codes, levels = self.arguments["x"], self.options["levels"]
            arguments["x"] = pandas.Categorical.from_codes(codes, levels, ordered=True)
        return list(arguments.values())


def name_of(case: Case) -> str:
    return case.id.rpartition("/")[2]


def is_search(case: Case) -> bool:
    return case.group.startswith("search")


def has_an_infinite_argument(case: Case) -> bool:
    return any(isinstance(value, float) and math.isinf(value) for value in case.arguments.values())


def sample_names(target: str) -> tuple[tuple[str, ...], ...]:
    """The groups of arguments whose rows go together."""
    if target in ROUTINES:
        return ROUTINES[target].samples
    return (("a",), ("b",)) if target == "ks2d" else (("x", "y"),)


def rows_of(case: Case) -> float:
    """In its smallest sample."""
    return min(
        (len(case.arguments[names[0]]) for names in sample_names(case.target)), default=math.inf
    )


def encoded(value: Any) -> Any:
    """For strict JSON, in which NaN and the infinities travel as text."""
    if isinstance(value, dict):
        return {key: encoded(item) for key, item in value.items()}
    if isinstance(value, list):
        return value if _is_finite(value) else [encoded(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def decoded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: decoded(item) for key, item in value.items()}
    if isinstance(value, list):
        return value if _is_finite(value) else [decoded(item) for item in value]
    return float(value) if value in ("nan", "inf", "-inf") else value


def _is_finite(values: list[Any]) -> bool:
    """Whether these are finite numbers, or rows of them. Long lists then need no second look."""
    try:
        return math.isfinite(sum(map(sum, values) if isinstance(values[0], list) else values))
    except (TypeError, IndexError, OverflowError):
        return False


def described(arguments: dict[str, Any]) -> str:
    """A routine's arguments in a few words."""
    if "table" in arguments:
        table = np.asarray(arguments["table"], float)
        return f"a table of {len(table)} by {table.shape[1]}, with a total of {table.sum():,.12g}"
    parts = [f"{k} = {v:.9g}" for k, v in arguments.items() if isinstance(v, float | np.floating)]
    sizes = dict.fromkeys(f"{len(v):,}" for v in arguments.values() if np.ndim(v))
    return ", ".join([f"n = {' and '.join(sizes)}", *parts] if sizes else parts)


def magnitude_of(case: Case) -> float:
    """What `largest` limits: the rows of a sample, the total of a table, or else any argument."""
    if sample_names(case.target):
        return case.size
    if "table" in case.arguments:
        return float(sum(map(sum, case.arguments["table"])))
    return float(max(map(abs, case.arguments.values())))
