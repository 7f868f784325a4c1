# One stratified test set: cv.test_share, cv.repeats.
name: holdout
