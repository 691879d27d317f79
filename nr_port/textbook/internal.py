"""What the rest of nr_port uses of this package beyond its public names. It may change."""

from nr_port.textbook._optional import why_no_stats
from nr_port.textbook._reproduce.figures import SOURCES, STATES_COLUMNS
from nr_port.textbook._reproduce.matches import GIVEN
from nr_port.textbook._running.analysis.values_seen import double_and_wide, port_values
from nr_port.textbook._running.cross_check import (
    HEADINGS,
    CrossCheck,
    Output,
    cross_check,
    flat_outputs,
    reason_to_skip,
)
from nr_port.textbook._running.distributions import CDF_FORMS, distribution_named
from nr_port.textbook._running.examples import EXAMPLE_CDF, Example, example_for
from nr_port.textbook._running.following.sources import is_users
from nr_port.textbook._running.pages.stepper import stepper_of
from nr_port.textbook._running.places import Place
from nr_port.textbook._running.tracing import tracing_with
