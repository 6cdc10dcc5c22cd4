"""Pure Python, to be read beside the papers: the second opinion."""
