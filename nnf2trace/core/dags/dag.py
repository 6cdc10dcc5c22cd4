"""The one DAG type behind every compiler's format."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from nnf2trace.core.dags.flat import FlatDag, flattened
from nnf2trace.core.dags.nodes import Kind, Node
from nnf2trace.core.errors import InputError, WrongDag
from nnf2trace.core.formula import Formula
from nnf2trace.core.native._form import NormalForm


class Steps(NamedTuple):
    """Lines of mice+ that lead from a formula to a reduced one. Like the DAG, they are only advice."""

    text: bytes
    fingerprint: str  # of the reduced formula, without weights
    line: int = 1  # the first one's, in the DAG's file


class Labels(NamedTuple):
    """What a BDD's file calls its variables. Until they are matched, variable v is the one whose id is v - 1."""

    names: Mapping[int, str]  # of those that it depends on; empty if the file has none
    declared: tuple[str, ...]  # the names of the others too, if the file lists them


@dataclass(frozen=True)
class Dag:
    """A DAG that was read or compiled, for any function that takes one. It may yet turn out to be wrong."""

    # It starts as either `nodes` or `flat`, and makes the other if that is asked for. The nodes are under the names
    # that the file gave them, with children first and the root last. core/dags/normal_form.py validates them.
    nodes: dict[int, Node] = field(repr=False)
    format: str
    variables: int | None = None  # as the file states; d4 does not
    file: str | None = None
    steps: Steps | None = field(default=None, repr=False)  # then the DAG is of the formula that they lead to
    hidden: frozenset[int] = field(default=frozenset(), repr=False)  # of a saved run: these are not counted
    origin: str | None = field(default=None, repr=False)  # of a saved run: its formula's fingerprint
    labels: Labels | None = field(default=None, repr=False)  # see core/dags/matching.py
    form: NormalForm | None = field(default=None, init=False, repr=False, compare=False)  # see `for_a_walk`
    is_twin: bool = field(default=False, init=False, repr=False, compare=False)  # see proving/testing.py

    _shown_by: ClassVar["Callable[[Dag], object] | None"] = None  # set by api/notebook.py

    @staticmethod
    def of_arrays(
        flat: FlatDag, format: str, variables: int | None, file: str | None, labels: Labels | None = None
    ) -> "Dag":
        dag = object.__new__(Dag)
        vars(dag).update(flat=flat, format=format, variables=variables, file=file, labels=labels)
        return dag

    @staticmethod
    def unread(read: Callable[[], FlatDag], format: str, variables: int) -> "Dag":
        """It calls `read` when its nodes or arrays are first wanted."""
        dag = object.__new__(Dag)
        vars(dag).update(_read=read, format=format, variables=variables)
        return dag

    def __getstate__(self) -> dict[str, object]:
        """A function cannot be pickled, so its arrays go in its place."""
        return {"flat": self.flat} | vars(self) if "_read" in vars(self) else vars(self)

    def for_a_walk(self, form: NormalForm, *, is_twin: bool = False) -> "Dag":
        """A copy that holds its normal form, so that it is validated only once."""
        dag = object.__new__(Dag)
        vars(dag).update(vars(self), form=form, is_twin=is_twin)
        return dag

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            if name != "nodes" or vars(self).keys().isdisjoint(["flat", "_read"]):
                raise AttributeError(f"'Dag' object has no attribute {name!r}")
            flat = self.flat
            return vars(self).setdefault(name, {own: flat.node(at) for at, own in enumerate(flat.names)})

    @cached_property
    def flat(self) -> FlatDag:
        if "_read" in vars(self):
            flat: FlatDag = vars(self)["_read"]()
            del vars(self)["_read"]
            return flat
        try:
            flat = flattened(self.nodes)
        except KeyError as error:
            raise InputError(f"node {error} is not defined before its parent", self.file) from None
        except (AttributeError, OverflowError, TypeError, ValueError):
            raise InputError("the DAG's nodes are not as `read_dag` gives them", self.file) from None
        if not flat.names or 0 in flat.literals or 0 in flat.own:
            raise InputError("a DAG needs a node, and 0 is no literal", self.file)
        return flat

    @property
    def root(self) -> int:
        return self.flat.names[-1]

    @cached_property
    def partial(self) -> bool:
        """So is any projected run, since it lists hidden literals where a search has found them."""
        is_projected_run = self.format == "pccdd" and bool(self.hidden)
        return self.flat.has(Kind.KNOWN) or self.has_unknown or is_projected_run

    @property
    def is_diagram(self) -> bool:
        """Whether it is an SDD or a BDD, which are compiled bottom up and not by a search of the clauses."""
        return self.format in ("sdd", "dddmp")

    @property
    def has_unknown(self) -> bool:
        return self.flat.has(Kind.UNKNOWN)

    @property
    def has_kernels(self) -> bool:
        return self.flat.has(Kind.KERNELIZED)

    @property
    def largest_variable(self) -> int:
        return max(map(abs, chain(self.flat.literals, self.flat.own)), default=0)

    def is_element(self, name: int) -> bool:
        """An SDD's pair of a prime and a sub has no number in the file. It comes just before its disjunction."""
        return name < 0 and self.format == "sdd"

    def _repr_mimebundle_(self, **_: object) -> object:
        """For Jupyter."""
        return Dag._shown_by(self) if Dag._shown_by else None

    def fault(self, name: int, message: str, assignment: Iterable[int] | None = None) -> WrongDag:
        names, position = self.flat.names, self.flat.names.index(name)
        while self.is_element(names[position]):
            position += 1
        name, line = names[position], self.flat.lines[position]
        error = WrongDag(f"node {name}: {message}", self.file, line or None)
        error.node = name
        error.assignment = None if assignment is None else tuple(assignment)
        return error


def as_seen_by(dag: Dag, formula: Formula) -> Formula:
    """A circuit that another tool made of a model knows nothing of our encoder's variables, so they are hidden."""
    if formula.auxiliary and formula.shown is None and dag.largest_variable <= formula.own_variables:
        return replace(formula, shown=frozenset(formula.answered_variables()))
    return formula
