# One labelled table, named by dataset.path.
name: custom
