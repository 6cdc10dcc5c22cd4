"""DAGs, and what can be done with one alone, with no formula to hold it against."""
