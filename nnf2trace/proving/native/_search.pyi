from collections.abc import Callable, Sequence
from enum import Enum

from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.core.native._form import NormalForm
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.search.listener import Listener

class Scope:
    """A set of variables."""

    def __len__(self) -> int: ...
    def __contains__(self, variable: int, /) -> bool: ...
    def members(self) -> list[int]: ...

class Component:
    @property
    def variables(self) -> Scope: ...
    @property
    def clauses(self) -> Scope:
        """Their numbers."""
    @property
    def key(self) -> bytes: ...

class Space:
    def __init__(
        self,
        variables: int,
        clauses: Sequence[Sequence[int]],
        /,
        by_content: bool,
        shown: frozenset[int] | None = None,
    ) -> None: ...
    def shown(self, variables: Scope, /) -> Scope: ...
    def is_shown(self, variable: int, /) -> bool: ...
    @property
    def whole(self) -> Component: ...
    def split(self, component: Component, literals: Sequence[int], /) -> tuple[list[Component], Scope]:
        """The parts that are left under the literals, and the free variables."""
    def graph(self, parts: Sequence[Component], clique: int, most: int, /) -> Graph | None:
        """See proving/native/search/bindings.cpp."""
    def substitute(self, component: Component, equivalences: Sequence[tuple[int, int]], /) -> Component: ...
    def clauses(self, component: Component, /) -> list[list[int]]: ...

class Graph:
    """See proving/native/search/graph.hpp."""

    def __init__(self, size: int, edges: Sequence[tuple[int, int]], /) -> None: ...
    def __len__(self) -> int: ...
    def edges(self) -> list[tuple[int, int]]: ...
    def by_degree(self, most_work: int, tick: Callable[[], object], /) -> tuple[list[int], int] | None: ...
    def annealed(
        self,
        tree: EliminationTree,
        work: int,
        light: int,
        first: float,
        last: float,
        must_stop: Callable[[], bool],
        /,
    ) -> list[int]: ...

class EliminationTree:
    def __init__(self, graph: Graph, order: Sequence[int], /) -> None: ...
    @property
    def order(self) -> list[int]: ...
    @property
    def width(self) -> int: ...
    @property
    def mass(self) -> float: ...
    def decomposition(self) -> tuple[list[list[int]], list[tuple[int, int]]]: ...

class Logging(Enum):
    NONE = 0
    STEPS = 1
    HINTS = 2
    GUARDED = 3

class Outcome(Enum):
    PROVED = 0
    SATISFIABLE = 1
    UNDECIDED = 2

class Solver:
    """See proving/native/search/solver.hpp."""

    def __init__(self, space: Space, logging: Logging, tick: Callable[[], object], /) -> None: ...
    def push(self, literal: int, /) -> None: ...
    def pop(self) -> None: ...
    @property
    def inconsistent(self) -> bool: ...
    def derive(self, clause: Sequence[int], component: Component, conflicts: int, /) -> Outcome: ...
    def imply(self, literals: Sequence[int], component: Component, conflicts: int, /) -> Outcome: ...
    def mend_model(self, component: Component, /) -> bool: ...
    def in_model(self, variable: int, /) -> int: ...
    def prefer(self, literals: Sequence[int], /) -> None: ...
    lemma_bytes: int
    def renumber(self, numbers: Sequence[int], /) -> None:
        """Gives the formula's clauses other numbers in the proof than their positions."""
    next_number: int
    def derivation(
        self, literals: Sequence[int] | None, /
    ) -> tuple[list[tuple[int, list[int], list[int]]], list[int], list[int]]:
        """For implied literals, or with None for a conflict: the lemmas to state first, the numbers of
        the clauses that show it, and the literals of those clauses, each ended by 0."""
    def implied(self, component: Component, /) -> list[int]: ...
    def model(self, component: Component, /) -> list[int]: ...

class Brancher:
    """See proving/native/search/brancher.hpp."""

    def __init__(self, space: Space, solver: Solver, priority: Sequence[float], /, kernels: bool) -> None: ...
    @property
    def space(self) -> Space: ...
    @property
    def solver(self) -> Solver: ...
    @property
    def effort(self) -> int: ...
    def equate(self, component: Component, equivalences: Sequence[tuple[int, int]], /) -> None: ...
    def choose(self, component: Component, /) -> tuple[int, list[tuple[int, int]]]: ...

class Marginals:
    """See proving/native/search/marginals.hpp."""

    def __init__(self, brancher: Brancher, shares: Sequence[float], /) -> None: ...
    def projected(self, component: Component, variable: int, /) -> float: ...
    def annealed(self, component: Component, variable: int, /) -> float: ...

class Beliefs:
    """See proving/native/search/beliefs.hpp."""

    def __init__(self, brancher: Brancher, shares: Sequence[float], /) -> None: ...
    def marginal(self, variable: int, /) -> float: ...

class JoinGraph:
    """See proving/native/search/join_graph.hpp."""

    def __init__(
        self,
        brancher: Brancher,
        order: Sequence[int],
        odds: Sequence[float],
        work: int,
        tick: Callable[[], object],
        /,
    ) -> None: ...
    @property
    def is_exact(self) -> bool: ...
    def sweep(self) -> bool: ...
    def last(self, component: Component, /) -> int: ...
    def marginal(self, variable: int, /) -> float: ...

class LineWriter:
    def __init__(self, write: Callable[[bytes], object], /) -> None: ...
    def flush(self) -> None: ...
    def text(self, text: str, /) -> None: ...
    def line(self, head: str, numbers: Sequence[int], /) -> None:
        """The head, the numbers, a 0 and a newline."""
    def lists(self, head: str, first: Sequence[int], second: Sequence[int], /) -> None: ...

class Enumerator:
    """See proving/native/search/enumerator.hpp."""

    def __init__(self, space: Space, hidden: Sequence[int], tick: Callable[[], object], /) -> None: ...
    def advance(self, most: int, out: LineWriter | None, keep: bool, /) -> tuple[int, list[tuple[int, ...]]]:
        """How many more cubes it found and wrote, and with `keep` the cubes."""
    @property
    def ended(self) -> bool: ...
    @property
    def cubes_of_size(self) -> list[int]: ...

# What follows is in proving/native/walk/.

class Arithmetic:
    def __init__(self, variables: int, weights: dict[int, int] | None, /) -> None: ...

class Guide:
    def drop_blocked(self, space: Space, /) -> None: ...

class Heuristic(Guide):
    def __init__(
        self, brancher: Brancher, of_walk: Solver, closed_forms: Arithmetic | None, /, low_first: bool
    ) -> None: ...

class Replay(Guide):
    def __init__(self, space: Space, solver: Solver, form: NormalForm, /) -> None: ...
    @property
    def visited(self) -> int: ...

class PartialReplay(Replay):
    def __init__(
        self,
        brancher: Brancher,
        form: NormalForm,
        flags: Sequence[int],
        complete: bool,
        low_first: bool,
        compare: Callable[[list[int], int, list[int | Interval]], None],
        tick: Callable[[], bool],
        /,
    ) -> None: ...

class Delegate(Guide):
    def __init__(
        self, space: Space, solver: Solver, solve: Callable[[Component, int], tuple[int, int]], /
    ) -> None: ...

class Sink: ...

class PythonSink(Sink):
    def __init__(self, listener: Listener, /) -> None: ...

class MicePlus(Sink):
    def __init__(self, out: LineWriter, solver: Solver, forgets: bool, /) -> None: ...

class Mice(Sink):
    def __init__(
        self, out: LineWriter, space: Space, solver: Solver, digits: Callable[[int], str], /
    ) -> None: ...
    @staticmethod
    def component(part: int, /) -> int: ...
    def new_component(self) -> int: ...
    def new_refutation(self) -> int: ...

class DagText:
    """Nodes are known by their numbers in the file."""

    @staticmethod
    def of(format: str, out: LineWriter, variables: int, table_bytes: int, /) -> DagText: ...
    def add(self, flat: FlatDag, tick: Callable[[], None], /) -> int:
        """Writes all its nodes, and gives the root."""
    def finish(self, root: int, /) -> str:
        """Gives the header."""

class Circuit:
    def __init__(self, text: DagText, variables: int, hidden: Sequence[int], /, smooth: bool) -> None: ...
    def root(self) -> int: ...

class DagSink(Sink):
    def __init__(self, circuit: Circuit, /) -> None: ...

class ProvedDagSink(MicePlus):
    def __init__(self, circuit: Circuit, out: LineWriter, solver: Solver, forgets: bool, /) -> None: ...

class Walk:
    def __init__(
        self,
        space: Space,
        solver: Solver,
        guide: Guide,
        sink: Sink,
        arithmetic: Arithmetic,
        cache_bytes: int,
        tick: Callable[[], bool],
        /,
    ) -> None: ...
    @property
    def decisions(self) -> int: ...
    @property
    def effort(self) -> int: ...
    def ask_after(self, conflicts: int, help: Callable[[Component, list[int]], None], /) -> None: ...
    def start(self, component: Component = ..., /) -> None: ...
    def resume(self, effort: int, /) -> tuple[int | Interval, int] | None:
        """The models and their weight, which with no weights is their number; None if the effort ran out."""
    def so_far(self) -> int:
        """A lower bound on the weight."""
    def dive(self, heavy: Sequence[int], effort: int, /) -> None:
        """See proving/native/walk/walk.hpp."""
    def abandon(self) -> None: ...
