"""spaCy's small English pipeline, run in NumPy."""
