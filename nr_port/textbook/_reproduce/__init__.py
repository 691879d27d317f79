"""Data sets, and the figures that others have printed for them."""
