"""Asks `textbook.errors` about random calls, and checks each cause that it names."""

import math
from typing import NamedTuple

import numpy as np

from benchmarks.causes.arithmetic import PRECISIONS
from benchmarks.causes.inputs import arguments_for
from benchmarks.causes.second_opinion import Trial
from nr_port import textbook
from nr_port._book.routines import ROUTINES


class Output(NamedTuple):
    routine: str
    precision: str | int
    arguments: list
    budget: textbook.ErrorBudget
    # Whether the second experiment agreed. It is None if no cause was named.
    is_confirmed: bool | None

    @property
    def has_lost_two_digits(self):
        return self.budget.right_digits <= PRECISIONS[self.precision][0] * math.log10(2) - 2


def outputs_of(routine, precision, is_hard, seed):
    """Arguments that the precision cannot hold are drawn again."""
    place = [list(ROUTINES).index(routine), list(PRECISIONS).index(precision), is_hard]
    rng = np.random.default_rng([seed, *place])
    while True:
        arguments = arguments_for(routine, rng, is_hard)
        try:
            found = textbook.errors(routine, *arguments, precision=precision)
            break
        except ValueError as error:
            if not any(words in str(error) for words in ("too large for", "rounds to 0")):
                raise
    trial = Trial(routine, arguments, precision)
    return [
        Output(routine, precision, arguments, each, trial.confirms(each) if each.cause else None)
        for each in found.values()
    ]
