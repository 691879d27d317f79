"""One question about one input, and the exact quantities that answer it.

Each shape of input has its own kind of `Truth`, in `shapes/`. What rounding may do to those
quantities is kept apart, in `rounding.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeVar

from nr_port._variants.targets import family_of, size_of

_Value = TypeVar("_Value")


def of_the_data(method: Callable[[Any], _Value]) -> cached_property[_Value]:
    """A property that depends on the data alone, so that it is found once for all the copies."""

    def once(truth: "Truth") -> _Value:
        if method not in truth.shared:
            truth.shared[method] = method(truth)
        return truth.shared[method]  # type: ignore[no-any-return]

    return cached_property(once)


@dataclass(frozen=True, eq=False)
class Truth:
    """This plain kind serves a routine whose arguments have no shape of their own."""

    target: str
    # By name, as numbers and lists.
    arguments: dict[str, Any]
    precision: str
    # Those of a validation case.
    options: dict[str, Any]
    # The alternative that a p is for.
    side: str = "two-sided"
    # What the subject has been found to use, where the other outputs depend on it.
    borders: str = "lower"
    is_guarded: bool = False
    # What has been worked out: from the data alone, which a copy keeps, and for this copy only.
    shared: dict[Any, Any] = field(default_factory=dict, repr=False)
    memo: dict[Any, Any] = field(default_factory=dict, repr=False, init=False)

    def under(self, **choices: Any) -> Self:
        """The same case under another border rule, guard, side or precision."""
        if all(getattr(self, name) == choice for name, choice in choices.items()):
            return self
        if (key := tuple(choices.items())) not in self.memo:
            self.memo[key] = replace(self, **choices)
        return self.memo[key]  # type: ignore[no-any-return]

    @cached_property
    def family(self) -> str | None:
        """Which of the four statistics the target computes, if any."""
        return family_of(self.target)

    @cached_property
    def size(self) -> int:
        """The length of the longest argument."""
        return size_of(self.arguments)

    @property
    def work(self) -> Any:
        """The measure of size by which programs choose a way to find p. It is 0 if none do."""
        return 0

    @property
    def tied(self) -> str:
        """The names of the columns whose ties could bear on that choice."""
        return ""

    @property
    def has_nan(self) -> bool:
        """Whether rows were left out for a NaN."""
        return False


def with_ties(columns: dict[str, list[Any]]) -> str:
    """The names of those that have ties, run together."""
    return "".join(name for name, column in columns.items() if len(set(column)) < len(column))
