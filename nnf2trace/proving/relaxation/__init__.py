"""Upper bounds from a formula with fewer clauses."""
