"""Cells under a header to rows, for every format that has columns."""
