"""Random numbers that are the same on every machine and in every version of NumPy."""

import zlib
from functools import cached_property

import numpy as np

from nr_port._support.types import Array


class Draws:
    """NumPy promises a bit generator's raw stream, though not its distributions."""

    def __init__(self, seed: str) -> None:
        self.seed = seed

    @cached_property
    def _bits(self) -> np.random.PCG64:
        return np.random.PCG64(zlib.crc32(self.seed.encode()))

    def apart(self, name: str) -> "Draws":
        """A stream of its own, which does not shift when others draw more."""
        return Draws(f"{self.seed}/{name}")

    def uniform(self, count: int) -> Array:
        return (self._bits.random_raw(count) >> np.uint64(11)) * 2.0**-53

    def bell(self, count: int) -> Array:
        """Roughly normal."""
        first, second, third = self.uniform(3 * count).reshape(3, -1)
        return np.asarray((first + second + third - 1.5) * 2)

    def below(self, limit: int, count: int) -> Array:
        return (self.uniform(count) * limit).astype(np.int64)

    def order(self, count: int) -> Array:
        return np.argsort(self.uniform(count), kind="stable")
