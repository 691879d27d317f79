"""Data sets, published figures and worked explanations. Pictures are in `textbook.plots`."""

from nr_port.textbook._blackboard import Explanation
from nr_port.textbook._datasets import DATASETS, Dataset, load
from nr_port.textbook._explain import explain
from nr_port.textbook._reproduce import Figure, reproduce
from nr_port.textbook._trace import Step, trace

__all__ = [
    "DATASETS",
    "Dataset",
    "Explanation",
    "Figure",
    "Step",
    "explain",
    "load",
    "reproduce",
    "trace",
]
