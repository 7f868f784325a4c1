# Drop rows of the larger class of each training fold.
name: undersample
