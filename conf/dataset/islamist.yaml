# The islamist corpus against all controls.
name: islamist
