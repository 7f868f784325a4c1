# Gradient boosting. A null value is tuned, or takes its default under tune=none.
name: gradient_boosting
n_estimators: null
learning_rate: null
max_depth: null
max_features: null
