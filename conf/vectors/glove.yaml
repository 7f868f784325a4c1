# Stanford's GloVe 6B, 50 dimensions, installed with the package.
name: glove
