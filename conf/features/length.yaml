# Baseline: the logarithm of the number of words.
name: length
