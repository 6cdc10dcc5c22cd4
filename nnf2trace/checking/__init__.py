"""Trusted: the checkers, and the arithmetic of the queries. They import nothing that finds proofs."""
