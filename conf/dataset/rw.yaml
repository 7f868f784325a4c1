# The rw corpus against all controls.
name: rw
