"""Tools for teaching the book's routines, and for reproducing published figures.

`load` gives the bundled data sets. `match` and `reproduce` work with published figures. `check`,
`explain`, `errors`, `trace` and `stepper` each examine one call of a routine. The pictures are in
`textbook.plots`.
"""

from nr_port._support.old_paths import keep_old_paths as _keep_old_paths
from nr_port.textbook._explain.blackboard import Explanation
from nr_port.textbook._explain.choosing import explain
from nr_port.textbook._reproduce.datasets import DATASETS, Dataset, load
from nr_port.textbook._reproduce.figures import Figure, reproduce
from nr_port.textbook._reproduce.match import match
from nr_port.textbook._reproduce.matches import Match, Matches
from nr_port.textbook._running.analysis.budget import (
    Cause,
    ErrorBudget,
    Errors,
    Event,
    StatementShare,
)
from nr_port.textbook._running.analysis.errors import errors
from nr_port.textbook._running.checking import check
from nr_port.textbook._running.cross_check import CrossCheck
from nr_port.textbook._running.pages.stepper import Stepper, stepper
from nr_port.textbook._running.trace import Step, Trace, trace

__all__ = [
    "DATASETS",
    "Cause",
    "CrossCheck",
    "Dataset",
    "ErrorBudget",
    "Errors",
    "Event",
    "Explanation",
    "Figure",
    "Match",
    "Matches",
    "StatementShare",
    "Step",
    "Stepper",
    "Trace",
    "check",
    "errors",
    "explain",
    "load",
    "match",
    "reproduce",
    "stepper",
    "trace",
]

_keep_old_paths(
    __name__,
    "_blackboard _datasets _explain _reproduce _trace _running.budget _running.errors "
    "_running.stepper",
    {name: globals()[name] for name in __all__},
)
