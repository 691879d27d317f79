"""What the rest of nr_port uses of this package beyond its public names. It may change."""

from nr_port.oracle._betacf import beta_fraction
from nr_port.oracle._confirm import Mpf, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._conventions import score_variance, variance_with_ties
from nr_port.oracle._correlation import signed_root
from nr_port.oracle._exact import (
    Correlation,
    PairCounts,
    correlation_of,
    doubled_ranks,
    exact,
    exact_arguments,
    pair_counts,
    quadrant_counts,
    scaled_to_integers,
    table_pair_counts,
    tie_sizes,
)
from nr_port.oracle._ks1d import counts_up_to, levels, line_test
from nr_port.oracle._ks2d import Points, mean_r_squared, uniform_shares
from nr_port.oracle._pairings import MOST_COUNTED_ROWS, critical_rho, exact_p
from nr_port.oracle._published import published
from nr_port.oracle._tails import (
    beta_front,
    erfc,
    gamma_front,
    incomplete_beta,
    kolmogorov_tail,
    normal_tail,
    student_tail,
    upper_gamma,
)
