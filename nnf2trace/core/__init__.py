"""Formulas, DAGs, numbers, errors and time: what every wing stands on. It reads and writes no file."""
