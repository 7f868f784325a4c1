# Stratified cross-validation: cv.folds, cv.repeats.
name: kfold
