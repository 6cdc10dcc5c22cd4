"""The three ways to count. Each has `count` and `prove_count`."""
