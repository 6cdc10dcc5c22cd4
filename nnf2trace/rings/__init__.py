"""Weighted sums over models, in any commutative ring."""
