# word2vec, trained inside each training fold, or once on vectors.corpus.
name: trained
corpus: null
size: 100
epochs: 5
min_count: 3
