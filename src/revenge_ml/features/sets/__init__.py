"""A module for each feature set. Every module here is imported, and registers its own."""
