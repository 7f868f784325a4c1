"""Word counts to scores."""
