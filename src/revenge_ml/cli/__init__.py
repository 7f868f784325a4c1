"""Parse, call, print. No other package imports hydra or typer."""
