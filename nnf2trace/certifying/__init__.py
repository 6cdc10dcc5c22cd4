"""Proving and checking in one go."""
