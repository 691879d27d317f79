"""Exact p-values of the rank coefficients. methods.py chooses the way to count."""
