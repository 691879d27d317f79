"""Small helpers for every layer: text, file writing, ulps and install messages."""
