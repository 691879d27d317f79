"""Finds how large the error of a run is, what causes it, and whether it could be smaller."""
