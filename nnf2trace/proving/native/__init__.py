"""C++: the solver, the walk and the preprocessor."""
