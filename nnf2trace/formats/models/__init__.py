"""Fault trees and feature models. Each reader makes a circuit, and encoder.py makes clauses of that.

All of it is trusted: a proof is about the clauses, and no checker sees the model.
"""
