"""Answers from the circuit that the checker accepted."""
