# The vengeful texts and an equal, seeded draw of controls.
name: balanced
