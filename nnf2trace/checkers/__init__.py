"""The checkers. They import model/, formats/ and their own kernel, and nothing that writes proofs."""
