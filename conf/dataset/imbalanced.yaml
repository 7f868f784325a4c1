# The vengeful texts against all controls.
name: imbalanced
