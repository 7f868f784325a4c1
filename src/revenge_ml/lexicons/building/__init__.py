"""From seed words to candidates for a list."""
