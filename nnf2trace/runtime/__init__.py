"""What every job runs under: its clock, its limits, its errors, and recursion off the call stack."""
