# Random forest. A null value is tuned, or takes its default under tune=none.
name: random_forest
n_estimators: null
min_samples_leaf: null
