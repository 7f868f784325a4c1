# The ten scores that the paper kept.
name: paper
