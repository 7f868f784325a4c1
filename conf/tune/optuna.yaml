# Tune class weight, threshold and hyperparameters for F1-macro on inner folds.
name: optuna
