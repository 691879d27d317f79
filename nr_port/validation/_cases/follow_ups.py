"""Cases that check more than the value: independence of earlier calls, one side, and intervals."""

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from nr_port._support.types import Array
from nr_port.validation._cases.case import Sample
from nr_port.validation._cases.search import Recipe

Values = tuple[Array, Array]


def _values(is_clouds: bool, precision: str, n: int, seed: str, **values: str) -> Values:
    made = Recipe(is_clouds, precision, n, values, seed).made()
    assert made is not None
    return made


def _one_changed(first: Values, other: Values) -> Values:
    changed = first[1].copy()
    changed[len(changed) // 2] = -3 - other[1][0]
    return first[0], changed


# Calls that a careless cache would take for the one before: from that one and fresh values.
LOOK_ALIKES: dict[str, Callable[[Values, Values], Values]] = {
    "the same size": lambda _, other: other,
    "the same first argument": lambda first, other: (first[0], other[1]),
    "the same second argument": lambda first, other: (other[0], first[1]),
    "the same values in another order": lambda first, _: (first[0], np.roll(first[1], 1)),
    "one value changed": _one_changed,
    "the same arrays refilled": lambda _, other: other,
}


def look_alikes(is_clouds: bool, precision: str, kind: str, n: int) -> list[Sample]:
    """Two calls of a size that nothing has had before them."""
    first, other = (_values(is_clouds, precision, n, f"{kind}{n}{k}") for k in "ab")
    name, options = (
        f"{kind.replace(' ', '-')}-{n}",
        {"same_arrays": True} if "arrays" in kind else {},
    )
    second = LOOK_ALIKES[kind](first, other)
    return [
        Sample("core", "history", f"before-{name}", f"{n:,} points", first),
        Sample("core", "history", name, f"after a call with {kind}", second, options),
    ]


def look_alike_sizes() -> Iterator[tuple[str, int]]:
    for k, kind in enumerate(LOOK_ALIKES):
        yield kind, 8 + k
    for k, kind in enumerate(LOOK_ALIKES):
        yield kind, 1200 + 10 * k


def history_samples(is_clouds: bool, precision: str) -> Iterator[Sample]:
    """In the order in which they are asked. All but the last come before any other case."""
    usual = _values(is_clouds, precision, 6, "usual")
    yield Sample("core", "history", "first", "the first call", usual)
    yield Sample("core", "history", "again", "the same call again", usual)
    others = {
        "shorter": (4, "none"),
        "tied": (7, "a long run of ties in xy"),
        "longer": (20, "none"),
    }
    for name, (n, ties) in others.items():
        yield Sample(
            "core",
            "history",
            name,
            f"{n} points",
            _values(is_clouds, precision, n, name, ties=ties),
        )
        yield Sample("core", "history", f"after-{name}", f"after a {name} sample", usual)
    for kind, n in look_alike_sizes():
        yield from look_alikes(is_clouds, precision, kind, n)
    yield Sample("core", "history", "last", "the first call, after all the others", usual)


def inference_samples(statistic: str, precision: str) -> Iterator[Sample]:
    """For subjects that offer more than a two-sided p. All are small enough to paste."""
    trends = ("weak rising", "weak falling", "strong rising", "strong falling")
    for n, ties, trend in product((7, 24, 60), ("none", "few distinct values in xy"), trends):
        name = f"{n}-{'distinct' if ties == 'none' else 'tied'}-{trend.replace(' ', '-')}"
        values = _values(False, precision, n, name, ties=ties, trend=trend)
        about = Recipe(False, precision, n, {"ties": ties, "trend": trend}, "").label
        for side in ("less", "greater"):
            label = f"{about}; alternative={side!r}"
            yield Sample(
                "core", "one-sided", f"{side}-{name}", label, values, {"alternative": side}
            )
        for level in (0.95, 0.8) if statistic == "pearson" and ties == "none" else ():
            label, options = f"{about}; a {level:.0%} interval", {"confidence_level": level}
            yield Sample("core", "interval", f"{level}-{name}", label, values, options)
            for side in ("less", "greater") if level == 0.95 and n == 24 else ():
                yield Sample(
                    "core", "interval", f"{side}-{name}", f"{label}; alternative={side!r}", values,
                    options | {"alternative": side},
                )  # fmt: skip
