"""Chooses columns, rows and groups, in the words that a Stata user would type."""
