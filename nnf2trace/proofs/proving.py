"""Puts a walk together: a guide for what is given, and a sink for the format that is asked for."""

from importlib import import_module

from nnf2trace.formats.output import Write
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Formula
from nnf2trace.native._search import Brancher, Logging, Solver, Space
from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.errors import InputError
from nnf2trace.search.bare_dag import disambiguated
from nnf2trace.search.heuristic import Heuristic
from nnf2trace.search.prover import Mismatch, Prover
from nnf2trace.search.replay import Replay
from nnf2trace.search.sink import Claim, Sink
from nnf2trace.search.walk import Walk

FORMATS = {"mice": "mice.Mice", "mice+": "mice_plus.MicePlus", "cpog": "cpog.Cpog", "scpog": "cpog.Scpog"}


def sink_type(format: str) -> type[Sink]:
    if format not in FORMATS:
        raise InputError(f"there is no proof format {format!r}; choose from {', '.join(FORMATS)}")
    module, name = FORMATS[format].split(".")
    found: type[Sink] = getattr(import_module(f"nnf2trace.proofs.{module}"), name)
    return found


def prove(
    formula: Formula, dag: Dag | None, format: str | None, write: Write, clock: Clock, complete: bool = False
) -> tuple[int, int]:
    """Follows the DAG, or with none searches. Returns the bounds that the proof states."""
    dag = dag and disambiguated(dag, formula, clock)
    partial = dag is not None and dag.partial
    kind = sink_type(format or ("mice+" if partial and not complete else "mice"))
    if dag and partial and not kind.intervals:
        if not complete and dag.has_unknown:
            raise InputError(f"{format} cannot prove bounds; use --format mice+, or --complete", dag.file)
        from nnf2trace.proofs.dag import DagSink

        sink, root = _walk(formula, dag, DagSink, len, clock, complete)
        assert isinstance(sink, DagSink)
        dag = sink.dag(root)
    lower, upper, _ = _walk(formula, dag, kind, write, clock, complete)[1]
    return lower, upper


def compare(formula: Formula, dag: Dag, clock: Clock) -> None:
    """Raises WrongDag unless the DAG is the formula's, and writes nothing."""
    _walk(formula, dag, Sink, len, clock, False)


def _walk(
    formula: Formula, dag: Dag | None, kind: type[Sink], write: Write, clock: Clock, complete: bool
) -> tuple[Sink, Claim]:
    space = Space(formula.variables, formula.clauses, kind.by_content)
    prover = Prover(space, kind.logging, clock)
    guide: Heuristic | Replay
    if dag is None or dag.partial:
        from nnf2trace.search.engine import root_priorities
        from nnf2trace.search.partial_replay import PartialReplay

        # A prover that forgets its lemmas after each branch is no solver to search with.
        solver = prover.solver if kind.keeps_lemmas else Solver(space, Logging.NONE, clock.tick)
        kernels = formula.weights is None  # weighing a CCDD can take as long as unfolding it
        priorities = root_priorities(formula.variables, space, solver, clock)
        guide = Heuristic(space, solver, Brancher(space, solver, priorities, kind.kernels and kernels), clock)
        if dag:
            guide = PartialReplay(formula, dag, space, clock, guide, complete)
    else:
        guide = Replay(formula, dag, space, clock, unfold=not kind.kernels)
    clock.stage(guide.progress)
    sink = kind(formula, space, prover.solver, write, clock)
    try:
        return sink, Walk(space, guide, prover, sink, clock).run()
    except Mismatch as mismatch:
        assert isinstance(guide, Replay)
        raise guide.blame(mismatch) from None
