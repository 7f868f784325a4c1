"""What a feature set is not shown: the keyword, and terms of identity."""
