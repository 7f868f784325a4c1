"""``features=best``: the stages of a revenge story, beside its terms and its themes."""
