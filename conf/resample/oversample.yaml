# Repeat rows of the smaller class of each training fold.
name: oversample
