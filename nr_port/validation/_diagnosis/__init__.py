"""Why not: named mistakes, the condition for failing, and small reproducers."""
