"""Measure themes of revenge in text."""
