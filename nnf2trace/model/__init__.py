"""Plain data, with no input or output."""
