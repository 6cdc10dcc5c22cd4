"""C++: the loops over bytes."""
