"""One walk over components, and the guides that pick its branches."""
