"""Stated limits, far above real files. Passing one is an input error, not a crash."""

VARIABLES = 10_000_000
IDENTIFIER = 2**31 - 1
LINE_BYTES = 128 * 2**20
DIGITS = 4_000_000  # 2**VARIABLES has fewer
WEIGHT_DIGITS = 10_000  # bounds a weight's exponent too
JOBS = 1024
