"""The two ways to count beside the search. Each has `count`, which also writes the proof that a plan asks for."""
