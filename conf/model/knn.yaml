# Nearest neighbours. A null value is tuned, or takes its default under tune=none.
name: knn
n_neighbors: null
