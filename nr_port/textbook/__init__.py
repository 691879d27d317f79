"""Data sets for reproducing the textbooks."""

from nr_port.textbook._datasets import DATASETS, Dataset, load

__all__ = ["DATASETS", "Dataset", "load"]
