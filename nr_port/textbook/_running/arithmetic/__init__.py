"""Runs a function in any precision, on numbers whose operations can be watched."""
