"""Judges implementations."""
