"""Is it right, and is it faithful: true values, tolerances and conventions."""
