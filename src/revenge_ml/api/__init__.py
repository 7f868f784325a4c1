"""The functions that a notebook calls. Each runs the workflow of the command of its name."""
