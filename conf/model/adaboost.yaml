# AdaBoost on shallow trees. A null value is tuned, or takes its default under tune=none.
name: adaboost
n_estimators: null
learning_rate: null
max_depth: null
max_features: null
