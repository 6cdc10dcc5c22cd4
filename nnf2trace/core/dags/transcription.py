"""Any circuit, in the shape that the writers take: its literals are on arcs, and its false parts are gone."""

from nnf2trace.core.dags.builder import Builder
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.gates import Encoded, Gates
from nnf2trace.core.dags.nodes import Arc, Kind
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock


def transcribed(dag: Dag, format: str, variables: int, clock: Clock) -> Dag:
    """Of a decomposable one. Its disjunctions stay as they are."""
    builder, flat = Builder(), dag.flat
    done: list[Arc] = []
    for node in range(len(flat.names)):
        clock.tick()
        below = [(flat.along(arc), done[flat.children[arc]]) for arc in flat.arcs(node)]
        arms = [((*along, *literals), child) for along, (literals, child) in below]
        if flat.kind(node) is Kind.DECISION:
            live = tuple([arm for arm in arms if arm[1] != builder.false])
            done.append(((), builder.add(Kind.DECISION, live)))
            continue
        literals = (*flat.owned(node), *(x for own, _ in arms for x in own))
        rest = builder.conjunction([child for _, child in arms])
        # Only a few literals move up, or a long chain of conjunctions would be copied at each step.
        done.append((literals, rest) if len(literals) < 3 else ((), builder.decision((literals, rest))))
    return builder.dag(builder.decision(done[-1]), format, variables)


def as_formula(dag: Dag, variables: int, clock: Clock) -> Formula:
    """With the circuit's models on its shown variables. The hidden ones are its gates."""
    clauses: list[list[int]] = []
    gates = Gates(clauses.append)
    clauses.append([Encoded(dag, gates, clock).root])
    numbers = {sign * x: sign * (variables + x) for x in range(1, gates.variables + 1) for sign in (1, -1)}
    numbers |= {own: literal for literal, own in gates.inputs.items()}
    renamed = [tuple([numbers[x] for x in clause]) for clause in clauses]
    return Formula(variables + gates.variables, renamed, shown=frozenset(range(1, variables + 1)))
