"""One reader a format: an open file -> its rows."""
