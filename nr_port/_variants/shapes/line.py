"""Values on a line: one sample and a cdf, or two samples."""

import math
from fractions import Fraction
from typing import Any

from nr_port._variants.counting import effective_n
from nr_port._variants.truth import Truth, of_the_data, with_ties


class Line(Truth):
    @property
    def samples(self) -> dict[str, list[Any]]:
        return {name: each for name, each in self.arguments.items() if isinstance(each, list)}

    @of_the_data
    def sizes(self) -> list[int]:
        return [len(sample) for sample in self.samples.values()]

    @property
    def is_one_sample(self) -> bool:
        return len(self.sizes) == 1

    @property
    def effective_n(self) -> Fraction:
        return effective_n(self.sizes)

    @property
    def work(self) -> int:
        """An exact p takes a step for each pair of points, one from each sample."""
        return math.prod(self.sizes)

    @of_the_data
    def tied(self) -> str:
        return with_ties(self.samples)
