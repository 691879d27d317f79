"""From coefficients to p-values. choice.py chooses the method and the warning."""
