"""C++: the loops of the fast checkers and of the queries."""
