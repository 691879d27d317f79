"""The search: samples in which every value of each dimension meets every value of each other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._support.types import Array
from nr_port.validation._cases.case import LATEST_SUITE, Sample
from nr_port.validation._cases.dimensions import OF_CLOUDS, OF_PAIRS, Dimension, Draft
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice

# A prime, and no dimension has more values in suite 2.
PERIOD = 11
_ATTEMPTS = 60

# Each line has 11 sizes, which is what it takes to meet every pair of values once.
PAIR_SIZES = (
    *range(3, 36),
    *(40, 49, 50, 63, 64, 65, 100, 127, 128, 129, 200),
    *(255, 256, 257, 300, 400, 500, 511, 512, 513, 700, 1000),
    *(1023, 1024, 1025, 1500, 2047, 2048, 2049, 4095, 4096, 4097, 6000),
)
# Of the larger sample.
CLOUD_SIZES = (
    *range(3, 25),
    *(25, 31, 32, 33, 50, 63, 64, 65, 100, 127, 128),
    *(129, 255, 256, 257, 511, 512, 513, 1023, 1024, 1025, 2047),
    *(2048, 2049),
)


@dataclass(frozen=True)
class Recipe:
    """All that decides a sample. A dimension that `values` leaves out has its plain value."""

    is_clouds: bool
    precision: str
    n: int
    values: dict[str, str]
    seed: str

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return OF_CLOUDS if self.is_clouds else OF_PAIRS

    def choices(self, name: str, suite: int = LATEST_SUITE) -> list[str]:
        return [
            key
            for key, value in self.dimensions[name].values.items()
            if value.since <= suite and (value.in_single or self.precision == "double")
        ]

    def value(self, name: str) -> str:
        return self.values.get(name) or self.choices(name)[0]

    def having(self, name: str, value: str) -> "Recipe":
        return replace(self, values=self.values | {name: value})

    @property
    def label(self) -> str:
        chosen = (name for name in self.dimensions if self.value(name) != self.choices(name)[0])
        phrases = [self.dimensions[name].values[self.value(name)].phrase for name in chosen]
        return "; ".join([f"{'up to ' if self.is_clouds else ''}{self.n:,} points", *phrases])

    def made(self) -> tuple[Array, Array] | None:
        """x and y, or two arrays of points. None if so few rows cannot have these values."""
        for attempt in range(_ATTEMPTS):
            draft = Draft(self.n, working_type(self.precision), {}, np.zeros(self.n, bool))
            draft.damping = 1 / (1 + attempt * attempt / 4)
            for name, dimension in self.dimensions.items():
                setting = dimension.values[self.value(name)].setting
                dimension.apply(draft, setting, Draws(f"{self.seed}/{attempt}/{name}"))
            x, y = (column.astype(float) for column in draft.columns.values())
            parts = [~draft.is_second, draft.is_second][: 1 + self.is_clouds]
            tied = ("x" if _has_ties(x) else "") + ("y" if _has_ties(y) else "")
            least = 1e-3 if self.precision == "single" else 1e-9
            if draft.tied in (None, tied) and all(
                is_ordinary(x[rows], y[rows]) and scatter(x[rows], y[rows], least) > least
                for rows in parts
            ):
                points = np.column_stack([x, y])
                return (points[parts[0]], points[parts[1]]) if self.is_clouds else (x, y)
        return None


def _has_ties(column: Array) -> bool:
    ordered = np.sort(column)
    return bool((ordered[1:] == ordered[:-1]).any())


def is_ordinary(x: Array | list[float], y: Array | list[float]) -> bool:
    """Neither column is constant, and their ranks are not perfectly correlated."""
    x, y = np.asarray(x), np.asarray(y)
    order = np.lexsort((y, x))
    dx, dy = (np.sign(c[1:] - c[:-1]) for c in (x[order], y[order]))
    return bool(dx.any() and dy.any() and (dx != dy).any() and (dx != -dy).any())


def scatter(x: Array, y: Array, narrowest: float) -> float:
    """1 − r², or 0 where a column has come out far narrower than any of the units."""
    for least, most in ((x.min(), x.max()), (y.min(), y.max())):
        if most - least < max(1e-6, narrowest * abs(most)):
            return 0
    x, y = x - x.sum() / len(x), y - y.sum() / len(y)
    return float(1 - (x * y).sum() ** 2 / (x * x).sum() / (y * y).sum())


def _covering(plain: Recipe) -> Iterator[tuple[str, Recipe]]:
    """At the size numbered s, case k gives dimension j its value numbered k + j·s, modulo 11.

    So each size meets every value. Two dimensions differ by (j − i)·s, which takes every
    remainder over 11 sizes in a row, so they meet in every pair of values. A shift for each
    such band of sizes makes the bands differ in their triples.
    """
    # Ties come first, so that the first cases of a size differ most for a slow subject.
    names = sorted(plain.dimensions, key=lambda name: name != "ties")
    for s, n in enumerate(CLOUD_SIZES if plain.is_clouds else PAIR_SIZES):
        for k in range(PERIOD):
            values = {}
            for j, name in enumerate(names):
                choices = plain.choices(name, suite=2)
                number = (k + j * s + j * j * (s // PERIOD)) % PERIOD
                values[name] = choices[number % len(choices)]
            recipe = replace(plain, n=n, values=values, seed=f"{n}-{k}")
            if n == 3 and recipe.made() is None:  # three rows leave little room beside a tie
                recipe = recipe.having("ties", "none")
            yield f"{n}-{k}", recipe


def _sweeps(plain: Recipe) -> Iterator[tuple[str, Recipe]]:
    """In a combined case one odd value can hide another, so some also come with nothing else."""
    for units in plain.choices("units of x"):
        for n in (40, 1100):
            both = {"units of x": units, "units of y": units}
            yield f"{n}-{units}", replace(plain, n=n, values=both, seed=f"{n}-{units}")
    for n in range(36, 71) if not plain.is_clouds else ():
        for name, ties in (("distinct", "none"), ("tied", "few distinct values in xy")):
            yield f"{n}-{name}", replace(plain, n=n, values={"ties": ties}, seed=f"{n}-{name}")


def _added_in_suite_3(plain: Recipe) -> Iterator[tuple[str, Recipe]]:
    """Each new value at every other size, with the dimensions that cannot hide it drawn freely."""
    added = [
        (name, key)
        for name, dimension in plain.dimensions.items()
        for key, value in dimension.values.items()
        if value.since == 3
    ]
    free = ("trend", "units of x", "units of y", "order")
    sizes = CLOUD_SIZES[1:-5:4] if plain.is_clouds else PAIR_SIZES[1:-4:2]
    for (name, key), n, k in product(added, sizes, range(1 if plain.is_clouds else 3)):
        seed = f"{n}-{key.replace(' ', '-')}-{k}"
        values = {
            each: Choice(plain.choices(each)).at(share)
            for each, share in zip(free, Draws(seed).uniform(len(free)).tolist(), strict=True)
        }
        if k == 0:  # 0 and 1, as most such data are
            values |= dict.fromkeys(("units of x", "units of y"), "counts")
        yield seed, replace(plain, n=n, values=values | {name: key}, seed=seed)


@lru_cache
def recipes(is_clouds: bool, precision: str, suite: int) -> dict[str, Recipe]:
    """Those that a suite adds, by the last part of the case's id, from small to large."""
    plain = Recipe(is_clouds, precision, 0, {}, "")
    found = [*_covering(plain), *_sweeps(plain)] if suite == 2 else [*_added_in_suite_3(plain)]
    return dict(sorted(found, key=lambda entry: entry[1].n))


def band_of(n: int) -> str:
    return "search-small" if n <= 35 else "search-medium" if n <= 300 else "search-large"


@lru_cache(8)
def search_samples(is_clouds: bool, precision: str, suite: int) -> list[Sample]:
    samples = []
    for name, recipe in recipes(is_clouds, precision, suite).items():
        if (values := recipe.made()) is not None:
            samples.append(Sample("core", band_of(recipe.n), name, recipe.label, values))
    return samples
