# The mean and the largest similarity to each word list.
name: both
