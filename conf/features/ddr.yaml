# Baseline: the cosine between the centroid of a text and the centroid of each word list.
name: ddr
