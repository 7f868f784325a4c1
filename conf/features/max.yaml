# The largest similarity to each word list.
name: max
