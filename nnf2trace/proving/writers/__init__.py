"""What a walk writes, one module per format."""
