"""The tests of one pair, of a batch of pairs, of a table, and of a printed r."""
