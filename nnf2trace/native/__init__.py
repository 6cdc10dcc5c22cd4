"""C++ kernels: the loops over bytes, literals and clauses."""
