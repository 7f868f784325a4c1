# The mean similarity to each word list.
name: avg
