"""The commands as functions. They neither print nor exit."""
