"""The two-dimensional Kolmogorov-Smirnov tests."""
