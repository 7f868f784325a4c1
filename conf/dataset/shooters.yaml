# The shooters corpus against all controls.
name: shooters
