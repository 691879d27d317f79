"""The bundled data sets."""

import csv
from dataclasses import dataclass
from importlib import resources

import numpy as np

from nr_port._support.types import Array


@dataclass(frozen=True)
class Dataset:
    """A bundled data set. `dataset["column"]` is an array, with NaN where a number is missing.

    Attributes:
        name: The name by which `load` and the commands know it.
        description: What the data are.
        source: Where they come from.
    """

    name: str
    description: str
    source: str

    @property
    def path(self) -> str:
        """The path of its CSV file."""
        return str(resources.files("nr_port.textbook") / "data" / f"{self.name}.csv")

    @property
    def columns(self) -> dict[str, Array]:
        """A dict of all the columns, which you can pass to `pandas.DataFrame` or `stats.matrix`."""
        with open(self.path, encoding="utf-8", newline="") as file:
            return {name: _typed(cells) for name, *cells in zip(*csv.reader(file), strict=True)}

    def __getitem__(self, name: str) -> Array:
        columns = self.columns
        if name not in columns:
            raise KeyError(f"{self.name} has no column {name!r}, only {', '.join(columns)}")
        return columns[name]


def _typed(cells: list[str]) -> Array:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells)


DATASETS = {
    dataset.name: dataset
    for dataset in [
        Dataset(
            "twinning",
            "Latitude and dizygotic twinning rate of 19 European countries.",
            "W. H. James (1985), Annals of Human Biology 12(5), 441-447.",
        ),
        Dataset(
            "auto",
            "Price, mileage, repair record and origin of 74 cars of 1978.",
            "Five columns of Stata's 1978 automobile data, as the causaldata package carries it.",
        ),
        Dataset(
            "sn1987a",
            "Time and energy of the 19 neutrinos from Supernova 1987A. Each detector's clock "
            "starts at its first event, and their energy thresholds differ.",
            "The Kamiokande-II and IMB collaborations (1987), as public re-analyses tabulate them.",
        ),
        Dataset(
            "anscombe",
            "Four pairs of 11 points with nearly the same r and quite different shapes.",
            "F. J. Anscombe (1973), The American Statistician 27(1), 17-21.",
        ),
        Dataset(
            "xpearsn",
            "The ten pairs on which the book's example program runs pearsn.",
            "Numerical Recipes' example program for pearsn.",
        ),
    ]
}


def load(name: str) -> Dataset:
    """Load one of the data sets that come with nr-port.

    Args:
        name: One of the names in `DATASETS`, such as "twinning".

    Returns:
        A `Dataset`. Index it by the name of a column to get an array.

    >>> twinning = load("twinning")
    >>> len(twinning["latitude"])
    19
    """
    if name not in DATASETS:
        raise ValueError(f"no data set {name!r}; the bundled ones are {', '.join(DATASETS)}")
    return DATASETS[name]
