"""A reader and a writer per file format."""
