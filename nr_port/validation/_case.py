"""A test case, and the targets that cases are for."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from nr_port import quadvl
from nr_port._book.routines import ROUTINES
from nr_port._support.types import Model

# Each statistic, with the book routine for it and that routine's coefficient and p.
STATISTICS = {
    "pearson": ("pearsn", "r", "prob"),
    "spearman": ("spear", "rs", "probrs"),
    "kendall": ("kendl1", "tau", "prob"),
    "ks2d": ("ks2d2s", "d", "prob"),
}
TARGETS = [*STATISTICS, *ROUTINES]


def check_target(target: str) -> None:
    if target not in TARGETS:
        raise ValueError(f"the statistic must be one of {', '.join(TARGETS)}, not {target!r}")


def outputs_of(target: str) -> tuple[str, ...]:
    return ("statistic", "pvalue") if target in STATISTICS else ROUTINES[target].outputs


def family_of(target: str) -> str | None:
    """The statistic that a target computes, if any."""
    families = {routine: name for name, (routine, _, _) in STATISTICS.items()}
    return target if target in STATISTICS else families.get(target)


def model_named(name: str, quadvl: Model) -> Model:
    """The book's model, or "wide": uniform on (−2, 2)², to see that the model is really used."""
    return quadvl if name == "quadvl" else lambda x, y: quadvl(x / 2, y / 2)


@dataclass(frozen=True)
class Case:
    """One input. `tier` is "core" or "edge", and `label` says what the case is for."""

    id: str
    tier: str
    group: str
    label: str
    # By name: numbers and lists of them.
    arguments: dict[str, Any] = field(repr=False, compare=False)
    # How x is held, if not as doubles: "dtype", "levels", or "mask" with "mask_y".
    options: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def __str__(self) -> str:
        return self.id

    @property
    def target(self) -> str:
        return self.id.partition("/")[0]

    @property
    def needs_python(self) -> bool:
        """Whether it holds something that JSON cannot carry to another language."""
        return bool({"mask", "levels"} & set(self.options)) or self.arguments.get("model") == "wide"

    @property
    def size(self) -> int:
        """The length of its longest argument."""
        return max((len(v) for v in self.arguments.values() if isinstance(v, list)), default=1)

    def python_arguments(self, precision: str = "double") -> list[Any]:
        """Fresh arrays, as a Python subject gets them."""
        arguments: dict[str, Any] = {}
        book_quadvl: Any = quadvl
        for name, value in self.arguments.items():
            if name == "model":
                arguments[name] = model_named(value, partial(book_quadvl, precision=precision))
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


def encoded(value: Any) -> Any:
    """For strict JSON, in which NaN and the infinities travel as text."""
    if isinstance(value, dict):
        return {key: encoded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [encoded(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def decoded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: decoded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [decoded(item) for item in value]
    return float(value) if value in ("nan", "inf", "-inf") else value
