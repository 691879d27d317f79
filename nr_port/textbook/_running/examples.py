"""The example that `check` and `explain` show for a routine. It follows from the description."""

from dataclasses import dataclass, field

import numpy as np

from nr_port._book.routines import Routine
from nr_port._support.types import Array
from nr_port.textbook._reproduce.datasets import load

# For the twinning data's latitudes.
EXAMPLE_CDF = "uniform:35,65"


@dataclass
class Example:
    title: str
    # The columns of one or two samples, or of a table of counts.
    arrays: list[Array] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    samples: list[str] = field(default_factory=list)
    # A name for each row of a small sample, for plots.
    labels: list[str] | None = None


def example_for(routine: Routine) -> Example:
    if "table" in routine.arguments:
        return _cars()
    if not routine.samples:
        return Example("")
    width = len(routine.samples[0])
    if len(routine.samples) == 2:
        return _neutrinos(["time_s", "energy_mev"][-width:])
    twinning = load("twinning")
    columns = {"latitude": twinning["latitude"].astype(int)}
    if width == 2:
        columns["dzt_rate"] = twinning["dzt_rate"]
    if "model" in routine.arguments:  # the bundled model covers the square (−1, 1)²
        x, y = columns.values()
        columns = {"(latitude - 50)/15": (x - 50) / 15, "(dzt_rate - 9)/4": (y - 9) / 4}
    title, countries = f"twinning: {', '.join(columns)}", twinning["country"].tolist()
    return Example(title, list(columns.values()), list(columns), ["twinning"], countries)


def _cars() -> Example:
    auto, origins = load("auto"), ["Domestic", "Foreign"]
    records = [auto["rep78"][auto["foreign"] == origin] for origin in origins]
    counts = [np.array([np.sum(each == k) for k in range(1, 6)]) for each in records]
    return Example("auto: cars by repair record (rows) and origin", counts, origins)


def _neutrinos(names: list[str]) -> Example:
    events, detectors = load("sn1987a"), ["IMB", "Kamiokande-II"]
    arrays = [events[name][events["detector"] == each] for each in detectors for name in names]
    title = f"sn1987a: {', '.join(names)}, {' against '.join(detectors)}"
    return Example(title, arrays, names, detectors)
