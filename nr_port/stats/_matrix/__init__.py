"""Correlation matrices, worked out a tile at a time."""
