# The scores of scan, passage vectors, story stages and terms. Meant for model=logistic.
name: sense
mask_identity: true
encoder: null # a folder or a Hugging Face name; null: the encoder of scan
download: false
