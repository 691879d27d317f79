"""What the rest of nr_port uses of this package beyond its public names. It may change."""

from nr_port.textbook.plots._accuracy import BY_SIZE, SPECIAL
from nr_port.textbook.plots._axes import PANEL, plain
