"""Panini writes one file for false, true and a single literal, and dsharp one for false and true.

The formula tells which is meant. It also tells what the variables of a BDD are.
"""

from dataclasses import replace

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, Node
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Logging, Outcome, Solver, Space
from nnf2trace.proving.search.walk import UNLIMITED


def is_bare(dag: Dag) -> bool:
    return dag.format in ("ccdd", "c2d") and dag.has_unknown


def disambiguated(dag: Dag, formula: Formula, clock: Clock) -> Dag:
    """The closest of the readings. Whether it is right is for the walk to find out."""
    if dag.labels:
        from nnf2trace.core.dags.matching import matched

        return matched(dag, formula)
    if not is_bare(dag):
        return dag
    line = dag.nodes[dag.root].line
    space = Space(formula.variables, formula.clauses, by_content=False)
    if Solver(space, Logging.NONE, clock.tick).derive((), space.whole, UNLIMITED) is Outcome.PROVED:
        return replace(dag, nodes={0: Node(Kind.DECISION, (), line)})
    # A formula that is equivalent to a literal has it in every clause, and has it alone in effect.
    clauses = [set(clause) for clause in space.clauses(space.whole)]
    literals = tuple(sorted(set.intersection(*clauses))) if clauses and dag.format == "ccdd" else ()
    solver = Solver(space, Logging.NONE, clock.tick)
    for literal in literals:
        if solver.derive((literal,), space.whole, UNLIMITED) is Outcome.PROVED:
            name = 2 * abs(literal) + (literal > 0)
            return replace(dag, nodes={name: Node(Kind.DECOMPOSED, (), line, (literal,))})
    return replace(dag, nodes={1: Node(Kind.DECOMPOSED, (), line)})
