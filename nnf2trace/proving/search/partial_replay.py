"""Following a partial CCDD, with a search wherever it states a count."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import prod

from nnf2trace.core import numbers
from nnf2trace.core.dags.builder import reachable
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, Node
from nnf2trace.core.errors import WrongDag
from nnf2trace.core.witnesses import LOST
from nnf2trace.proving.native._search import Brancher, Logging, Outcome, PartialReplay, Solver
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.search.replay import QUICK_CONFLICTS, Advice
from nnf2trace.proving.search.walk import Mismatch, ticker

_HAS_LEAF, _HAS_UNKNOWN, _HOLLOW = 1, 2, 4  # as in proving/native/walk/replay.hpp


class PartialAdvice(Advice):
    def _mentioned(self) -> set[int]:
        """A run lists hidden literals too, where they are implied."""
        decided, pending = set(), list((self.form.root() or ([], []))[1])
        seen = set(pending)
        while pending:
            self.clock.tick()
            factor = pending.pop()
            x = self.form.decided(factor)
            pairs = [] if x else self.form.equivalences(factor)
            decided |= {x} if x else {abs(y) for y, literal in pairs if self.space.is_shown(abs(literal))}
            below = {other for side in {x, -x} for other in self.form.arm(factor, side)[1]} - seen
            seen |= below
            pending += below
        return decided

    def searching_guide(self, brancher: Brancher, complete: bool, low_first: bool) -> PartialReplay:
        compare = partial(_compare, self.dag, _shares(self.dag, self.formula.variables))
        flags = _flags(self.dag)
        return PartialReplay(
            brancher, self.form, flags, complete, low_first, compare, ticker(self.clock, winds_up=True)
        )

    def _shown(self, mismatch: Mismatch) -> WrongDag | None:
        """A leaf does not say which its models are, so only a lost model can be read off the mismatch."""
        if not mismatch.lost:
            return None
        solver, whole = Solver(self.space, Logging.NONE, self.clock.tick), self.space.whole
        denied = [-literal for literal in (*mismatch.path, *mismatch.literals)]
        if solver.derive(denied, whole, QUICK_CONFLICTS) is not Outcome.SATISFIABLE:
            return None
        model = [x for x in solver.model(whole) if self.space.is_shown(abs(x))]
        return self.witnessed(self.culprit(mismatch), LOST, model)


def without_kernels(dag: Dag) -> Dag:
    """With an unknown leaf for each. They cannot be unfolded, since the leaves below are about their cores."""
    if not dag.has_kernels:
        return dag
    nodes = {
        name: Node(Kind.UNKNOWN, (), node.line) if node.kind is Kind.KERNELIZED else node
        for name, node in dag.nodes.items()
    }
    return replace(dag, nodes=reachable(nodes, dag.root))


def _flags(dag: Dag) -> list[int]:
    flags: dict[int, int] = {}
    for name, node in dag.nodes.items():
        below = [flags[child] for _, child in node.arcs]
        own = {Kind.KNOWN: _HAS_LEAF, Kind.UNKNOWN: _HAS_LEAF | _HAS_UNKNOWN | _HOLLOW}.get(node.kind, 0)
        for flag in below:
            own |= flag & ~_HOLLOW
        hollow = (all if node.kind is Kind.DECISION else any)(flag & _HOLLOW for flag in below)
        flags[name] = own | _HOLLOW * (hollow or node.share == 0)
    return list(flags.values())


def _shares(dag: Dag, variables: int) -> dict[int, Fraction]:
    """Of the nodes that have no variables and only leaves with a stated count."""
    shares: dict[int, Fraction] = {}
    for name, node in dag.nodes.items():
        is_product = node.kind in (Kind.DECOMPOSED, Kind.KERNELIZED) and not (
            node.literals or node.equivalences
        )
        if node.share is not None:
            shares[name] = node.share
        elif is_product and all(child in shares and not along for along, child in node.arcs):
            shares[name] = prod([shares[child] for _, child in node.arcs], start=Fraction(1))
            if shares[name].denominator.bit_length() > variables + 1:
                raise dag.fault(name, "its known leaves count over more variables than the formula has")
    return shares


def _compare(
    dag: Dag, shares: dict[int, Fraction], leaves: list[int], variables: int, counts: list[int | Interval]
) -> None:
    names = [dag.flat.names[leaf] for leaf in leaves]
    if not all(name in shares for name in names):
        return  # a weighted run states no counts
    stated = prod([shares[name] for name in names], start=Fraction(1))
    models = prod(map(Interval.of, counts), start=Interval(1, 1))
    lower, upper = Fraction(models.lower, 1 << variables), Fraction(models.upper, 1 << variables)
    if not lower <= stated <= upper:
        found = f"is {numbers.rounded(lower)}" if lower == upper else "is another"
        raise dag.fault(
            names[0],
            f"the known count is wrong: it is a share {numbers.rounded(stated)} of the assignments, "
            f"and the formula's {found}",
        )
