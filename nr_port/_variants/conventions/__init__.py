"""The right answers, each with the range that rounding explains. catalogue.py lists them."""
