# Default hyperparameters, balanced class weights and the classifier's own threshold.
name: none
