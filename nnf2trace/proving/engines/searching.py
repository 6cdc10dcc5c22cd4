"""Search with components and a cache, for a count, a proof or a DAG."""

from nnf2trace.core.count import Count
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.attempt import Attempt, Options
from nnf2trace.proving.prover import Plan, prove
from nnf2trace.proving.writers.writer import Subject


def count(formula: Formula, plan: Plan, write: Write, clock: Clock) -> Count:
    return prove(formula, plan, write, clock, weigh=True)


def compile(formula: Formula, format: str, clock: Clock) -> Dag:
    from nnf2trace.proving.writers.dag import Ccdd, DecisionDnnf

    models = Subject(Formula(formula.variables, formula.clauses, shown=formula.shown))
    attempt = Attempt(models, Ccdd if format == "ccdd" else DecisionDnnf, len, Options(), clock)
    attempt.run()
    return attempt.writer.dag(format)
