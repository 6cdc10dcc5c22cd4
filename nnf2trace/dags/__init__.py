"""What can be done with a DAG alone, with no formula to hold it against."""
