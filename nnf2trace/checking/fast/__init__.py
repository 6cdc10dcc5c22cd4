"""The same rules, with the set operations and propagation in checking/native/check/."""
