import math

import numpy as np
import pytest

from nr_port.validation._cases import suites
from nr_port.validation._cases.search import search_samples
from nr_port.validation._cases.searches import extreme_samples

BRIEF_SIZES = {3, 4, 5, 6, 7, 8, 25, 32, 33, 40, 100, 256, 400, 513, 1025}


@pytest.fixture(autouse=True)
def no_clock(monkeypatch):
    """A busy machine must not change what is tried."""
    monkeypatch.setattr("nr_port.validation._subjects.pace.BUDGET_SECONDS", math.inf)
    monkeypatch.setattr("nr_port.validation._diagnosis.probe.BUDGET_SECONDS", math.inf)


@pytest.fixture
def brief_search(monkeypatch):
    """A part of the search, at a fifth of the cost. What it catches, the whole does too."""

    def brief(*arguments):
        return [s for s in search_samples(*arguments) if int(s.name.split("-")[0]) in BRIEF_SIZES]

    def few_extremes(*arguments):
        return [s for s in extreme_samples(*arguments) if np.size(s.values[0]) <= 300][::4]

    monkeypatch.setattr(suites, "search_samples", brief)
    monkeypatch.setattr(suites, "extreme_samples", few_extremes)
