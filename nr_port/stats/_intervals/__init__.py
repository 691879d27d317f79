"""Confidence intervals for the coefficients."""
