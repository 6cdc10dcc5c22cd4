"""The same rules, with the set operations and propagation in native/check/."""
