# LightGBM. A null value is tuned, or takes its default under tune=none.
name: lightgbm
n_estimators: null
learning_rate: null
num_leaves: null
