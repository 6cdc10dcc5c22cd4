"""Untrusted: all that finds a proof. A fault here can lose an answer, but a checker will not accept a wrong one."""
