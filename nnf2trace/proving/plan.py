"""The plan: all that is decided about a proof before it is sought. `planned` decides it, and nothing else does."""

import math
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.weights import can_bound
from nnf2trace.proving.budgets import DEFAULT_MEMORY
from nnf2trace.proving.strategies import IN_A_CUBE, Strategy, Use, before_cubes, strategies
from nnf2trace.proving.writers import formats
from nnf2trace.proving.writers.formats import Can, Format

if TYPE_CHECKING:
    from nnf2trace.proving.head_start import HeadStart


class Purpose(Enum):
    """What the walk is for."""

    COUNT = auto()  # with no proof
    CHECK = auto()  # a proof for our own checkers
    KEEP = auto()  # one proof, in a file that others may read
    COMPILE = auto()
    RELAX = auto()  # the second walk of a proof of bounds


class Options(NamedTuple):
    """What the user has chosen."""

    purpose: Purpose
    format: str | None = None  # of the proof or the DAG; None leaves it to the plan
    complete: bool = False  # solve a partial CCDD's unknown leaves
    preprocess: bool = True  # if it searches, and the format can follow
    memory: int | None = None
    formal: bool = False  # the checker that is proved in Coq will read the proof
    repeats: bool = False  # no choice may depend on the time, so that each run writes the same proof
    widest: float = math.inf  # a preprocessed formula that is wider is not searched, but raises TooWide
    smooth: bool = False  # of a DAG that is compiled
    verify: bool = False  # a DAG is compiled with its proof
    scouts: bool = False  # the search only prepares a head start for cubes
    head_start: "HeadStart | None" = None  # for the search of a cube


class Route(Enum):
    SEARCH = auto()
    SEARCH_ANEW = auto()  # the DAG is of a preprocessed formula, and the format cannot state that
    FOLLOW = auto()
    COMPLETE_FIRST = auto()  # a partial DAG is made whole, and that is followed


class Plan(NamedTuple):
    question: Question
    options: Options
    formula: Formula  # that the proof is about
    pending: Literals  # the assumptions that are not among its clauses
    dag: Dag | None  # as it was given
    route: Route
    format: Format
    version: int  # of mice+
    unfolds: bool  # the DAG's kernels are followed as decisions, or in a partial one are unknown leaves
    kernelizes: bool  # a search may make kernels
    drops: bool  # a branch drops the clauses that are blocked on a hidden literal, also one that preprocessing hid
    strategies: tuple[Strategy, ...]  # none unless it searches
    may_retry: bool  # a walk that strays from the DAG is tried on the preprocessed formula too
    fallback: "Plan | None" = None  # for bounds, if this runs out of time

    @property
    def forgoes_preprocessing(self) -> bool:
        """Whether only its format keeps a search from that."""
        return (
            self.route is Route.SEARCH and self.options.preprocess and Can.PREPROCESS not in self.format.can
        )

    @property
    def hint(self) -> str:
        return f"{self.format.name} cannot state preprocessing, so --format mice+ may be much faster"

    @property
    def settled(self) -> Question:
        """The question once its assumptions are part of the formula, for a further plan."""
        return Question(self.formula, (), self.question.survives)

    @property
    def memory(self) -> int:
        return self.options.memory or DEFAULT_MEMORY

    @property
    def may_end_in_bounds(self) -> bool:
        """On the count that is asked for."""
        return Can.BOUNDS in self.format.can and can_bound(self.formula)


def planned(question: Question, dag: Dag | None, options: Options) -> Plan:
    """A pure function. Raises InputError if the options allow no proof of this question."""
    formula, pending = _assuming(question, dag)
    format = _format(formula, dag, options)
    _refuse_unstatable(question, formula, dag, format, options)
    route = _route(dag, format, options)
    followed = None if route in (Route.SEARCH, Route.SEARCH_ANEW) else dag

    # Version 2 of mice+ has steps, projection and relaxation, but only in version 1 does a kernel hold for any weights.
    has_steps = followed is not None and followed.steps is not None
    needs_version_2 = question.survives is Survives.COUNT or has_steps or formula.shown is not None
    is_partial = followed is not None and followed.partial
    may_have_kernels = is_partial or (followed is not None and followed.has_kernels)
    version = 1 if may_have_kernels and not needs_version_2 else 2

    # Under weights, a kernel changes those of its core. Only our own checkers of version 1 can count that again.
    is_query = question.survives is Survives.VARIABLES and options.purpose is not Purpose.COMPILE
    is_weighted, states_kernels = formula.weights is not None, Can.KERNELS in format.can
    keeps_variables = is_query or bool(question.kept)
    unfolds = not states_kernels or (is_weighted and (needs_version_2 or options.formal or is_query))

    may_preprocess = options.preprocess and Can.PREPROCESS in format.can
    is_tree = formula.origin is not None and formula.origin.top is not None and formula.shown is None
    use = Use.PLAIN if not may_preprocess else Use.FAULT_TREE if is_tree else Use.PREPROCESSING
    searches = IN_A_CUBE if options.head_start else strategies(use)
    searches = before_cubes(searches) if options.scouts else searches
    may_switch = format is formats.MICE and options.format is None and can_bound(formula)
    return Plan(
        question=question,
        options=options,
        formula=formula,
        pending=pending,
        dag=dag,
        route=route,
        format=format,
        version=version,
        unfolds=followed is not None and unfolds,
        # Where variables are kept, the search is faster without kernels, and each would cost the marginals a pass.
        kernelizes=states_kernels and not is_weighted and not (keeps_variables and followed is None),
        # A partial DAG lists its hidden literals, and so needs their clauses.
        drops=Can.DROP_BLOCKED in format.can and not is_partial,
        strategies=searches if followed is None else (),
        may_retry=followed is not None and may_preprocess and version == 2 and not (is_partial or has_steps),
        fallback=planned(question, dag, options._replace(format="mice+")) if may_switch else None,
    )


def _assuming(question: Question, dag: Dag | None) -> tuple[Formula, Literals]:
    """A search gets the assumptions as clauses. A DAG is of the formula without them, so they wait for the checker."""
    formula = question.by_clauses()
    if not question.assumed or dag is None or (dag.origin and dag.origin == formula.fingerprint()):
        return formula, ()
    if dag.steps:
        raise InputError("this run is preprocessed, and was not saved for these assumptions", dag.file)
    question.refuse_hidden("a DAG of the shown ones cannot tell; leave the DAG out")
    is_conditioned_later = question.survives is Survives.VARIABLES
    return question.formula if is_conditioned_later else question.by_weights(), question.assumed


def _format(formula: Formula, dag: Dag | None, options: Options) -> Format:
    """By default, standard MICE for a proof that others may read, unless it is one of bounds or projected."""
    match options.purpose:
        case Purpose.COUNT:
            return formats.NO_PROOF
        case Purpose.RELAX:
            return formats.RELAXATION
        case Purpose.COMPILE:
            return (formats.PROVED_DAGS if options.verify else formats.DAGS)[options.format or "d4"]
    if options.format:
        return formats.PROOFS[options.format]
    is_of_bounds = dag is not None and (dag.steps is not None or dag.partial) and not options.complete
    is_standard = options.purpose is Purpose.KEEP and not options.formal
    return formats.MICE if is_standard and not is_of_bounds and formula.shown is None else formats.MICE_PLUS


def _refuse_unstatable(
    question: Question, formula: Formula, dag: Dag | None, format: Format, options: Options
) -> None:
    if options.formal and format is not formats.MICE_PLUS:
        raise InputError(f"the formal checker reads only mice+, so leave out --format {format.name}")
    if formula.shown is not None and Can.PROJECT not in format.can:
        able = " or ".join(name for name, other in formats.PROOFS.items() if Can.PROJECT in other.can)
        raise InputError(f"{format.name} cannot prove a projected count; use --format {able}", formula.file)
    if dag and dag.steps and question.survives is Survives.VARIABLES:
        raise InputError(
            "the DAG is of a preprocessed formula, which has the same count but other models; leave it out",
            dag.file,
        )
    if dag and dag.has_unknown and Can.BOUNDS not in format.can and not options.complete:
        raise InputError(f"{format.name} cannot prove bounds; use --format mice+, or --complete", dag.file)


def _route(dag: Dag | None, format: Format, options: Options) -> Route:
    if dag is None:
        return Route.SEARCH
    if dag.steps:
        return Route.FOLLOW if Can.PREPROCESS in format.can else Route.SEARCH_ANEW
    can_leave_leaves = Can.BOUNDS in format.can or options.purpose is Purpose.COMPILE
    return Route.COMPLETE_FIRST if dag.partial and not can_leave_leaves else Route.FOLLOW
