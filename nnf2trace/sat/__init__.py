"""python-sat, as a source of advice."""
