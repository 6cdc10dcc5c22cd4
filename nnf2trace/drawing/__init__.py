"""Pictures: of DAGs and traces with pydot, and of an estimate over time with matplotlib."""
