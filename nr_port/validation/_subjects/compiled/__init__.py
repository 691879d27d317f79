"""Builds and calls code in Fortran, C and C++, in the style of any edition of the book."""
