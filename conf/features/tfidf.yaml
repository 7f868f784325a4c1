# Baseline: tf-idf of words and word pairs.
name: tfidf
