"""From variables to coefficients, for one pair or for a block of pairs."""
