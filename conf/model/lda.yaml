# Linear discriminant analysis. A null value is tuned, or takes its default under tune=none.
name: lda
shrinkage: null
