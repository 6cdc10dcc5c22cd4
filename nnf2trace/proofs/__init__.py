"""Sinks: what a walk writes, one module per proof format."""
