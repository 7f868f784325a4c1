# The seven scores of scan, and nothing else.
name: dimensions
mask_identity: true
encoder: null # a folder or a Hugging Face name; null: the encoder of scan
download: false
