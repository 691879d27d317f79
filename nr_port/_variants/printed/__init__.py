"""Every figure that a source might print for one set of data, by every known variant."""
