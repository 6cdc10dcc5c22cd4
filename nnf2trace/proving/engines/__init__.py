"""The three ways to count. Each has `count`, which also writes the proof that a plan asks for."""
