"""C++: the normal form of a DAG, and the containers that the search shares with it."""
