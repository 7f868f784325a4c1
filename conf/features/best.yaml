# Story stages, theme scores and terms together. Meant for model=logistic.
name: best
mask_identity: true
encoder: null
download: false
