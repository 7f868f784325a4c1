# Leave the texts as they are.
name: keep
