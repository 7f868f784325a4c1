"""Scores with no labels: a first reading of every passage, and a judge that rereads a few."""
