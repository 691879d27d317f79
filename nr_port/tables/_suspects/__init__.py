"""What is read as data, but may not be."""
