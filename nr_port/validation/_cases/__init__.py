"""What is asked: the fixed cases of suite 1, and the search and follow-ups of suite 2."""
