"""Scores to results."""
