"""Points in the plane: one sample and a model, or two samples."""

from fractions import Fraction

import numpy as np

from nr_port._support.types import Array
from nr_port._variants import counting
from nr_port._variants.shapes.points import Points, Sample
from nr_port._variants.truth import of_the_data


class Plane(Points):
    def on(self, a: Array, b: Array) -> "Plane":
        """The same question about two other samples."""
        return Plane("ks2d", {"a": a.tolist(), "b": b.tolist()}, self.precision, self.options)

    @of_the_data
    def given_samples(self) -> list[Sample]:
        lists = [each for each in self.arguments.values() if isinstance(each, list)]
        if self.target == "ks2d":  # it takes rows, where the book's routines take columns
            return [([x for x, _ in rows], [y for _, y in rows]) for rows in lists]
        return list(zip(lists[::2], lists[1::2], strict=True))

    @property
    def points(self) -> list[Array]:
        return [np.column_stack(sample) for sample in self.samples]

    @property
    def sizes(self) -> list[int]:
        return [len(x) for x, _ in self.samples]

    @property
    def effective_n(self) -> Fraction:
        return counting.effective_n(self.sizes)

    def gaps(self, borders: str) -> tuple[Fraction, Fraction]:
        """D1 and D2, for two samples."""
        if borders not in self.shared:
            gap, (a, b) = counting.largest_gap, self.points
            self.shared[borders] = gap(a, b, borders), gap(b, a, borders)
        return self.shared[borders]  # type: ignore[no-any-return]

    def distance(self, borders: str) -> Fraction:
        return Fraction(sum(self.gaps(borders)), 2)
