"""What a cell holds: numbers, dates, times and truths."""
