"""What every job runs under: its deadline, its progress, its memory, and recursion off the call stack."""
