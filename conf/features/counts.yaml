# Baseline: the share of a text's words that each word list holds.
name: counts
