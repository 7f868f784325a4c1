"""A screenplay to one document for each speaker."""
