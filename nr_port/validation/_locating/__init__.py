"""Points to the faulty line of a Python function, by experiments on it. See docs/locating.md."""
