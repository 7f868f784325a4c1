"""What feature sets are built from."""
