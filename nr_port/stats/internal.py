"""What the rest of nr_port uses of this package beyond its public names. It may change."""

from nr_port.stats._correlation.critical import EXACT_CRITICAL_UP_TO, critical_values
from nr_port.stats._input.points import as_samples
from nr_port.stats._input.reading import paired_variables
from nr_port.stats._input.variable import usable_rows
from nr_port.stats._ks2d.plane import QUADRANTS, Borders
from nr_port.stats._ks2d.side_by_side import QUICK_METHODS, side_by_side
from nr_port.stats._matrix.by_group import matrix_by_group
from nr_port.stats._matrix.correlate import MOST_COLUMNS
from nr_port.stats._matrix.counts import kendall_matrix_of
from nr_port.stats._matrix.result import is_exact
from nr_port.stats._pvalues.choice import AUTO_IS_EXACT_UP_TO
from nr_port.stats._pvalues.exact.kendall import score_counts
from nr_port.stats._pvalues.exact.spearman import MOST_EXACT_ROWS, count_at_least
from nr_port.stats._pvalues.exact.untied import MOST_UNTIED_ROWS, last_step, untied_tail
from nr_port.stats._sums.ranks import midranks
from nr_port.stats._threads import progress_to
