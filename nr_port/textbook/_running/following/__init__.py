"""Runs a user's own function on simulated numbers, with no change to what they wrote."""
