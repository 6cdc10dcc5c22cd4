"""Assignments and clauses in a formula's own names, for messages and captions."""

from collections.abc import Iterable, Mapping, Sequence

from nnf2trace.core.formula import Formula

LOST = "the formula has this model, and the DAG has not"
TWICE = "not deterministic: the arms of a disjunction share a model, so the DAG counts this one twice"
GAVE_UP = "the search for an assignment on which the DAG and the formula differ gave up"

_LISTED = 12
_LONGEST_NAME = 60


def _listed(words: Sequence[str], gap: str) -> str:
    more = f"{gap}{len(words) - _LISTED:,} more" if len(words) > _LISTED else ""
    return gap.join(words[:_LISTED]) + more


def _name(variable: int, names: Mapping[int, str]) -> str:
    """A file's names may hold what would steer a terminal."""
    name = names.get(variable, str(variable))
    name = name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}..."
    return name if name.isprintable() else repr(name)[1:-1]


def clause_in_words(clause: Sequence[int], names: Mapping[int, str]) -> str:
    """As in the file, and if it has named variables, by those too."""
    numbers = f"`{_listed(list(map(str, clause)), ' ')} 0`".replace("` 0`", "`0`")
    if names.keys().isdisjoint(map(abs, clause)):
        return numbers
    return f"{numbers} ({_listed(['not ' * (x < 0) + _name(abs(x), names) for x in clause], ' or ')})"


def true_in(assignment: Sequence[int], names: Mapping[int, str]) -> str:
    """The named variables that are true, as a remark. Empty if it assigns none that has a name."""
    if names.keys().isdisjoint(map(abs, assignment)):
        return ""
    true = [_name(x, names) for x in assignment if x in names]
    return f"; true in it: {_listed(true, ', ')}" if true else "; all that has a name is false in it"


def added(formula: Formula, assignment: Sequence[int]) -> str:
    """Why a model of the DAG is none of the formula's."""
    if formula.shown is not None:
        return "the DAG has this model, which extends to none of the formula"
    true = set(assignment)
    number = next(i for i, clause in enumerate(formula.clauses, 1) if true.isdisjoint(clause))
    if any(abs(x) > formula.own_variables for x in formula.clauses[number - 1]):
        return f"the DAG has this model, with values of the auxiliary variables that falsify clause {number}"
    clause = clause_in_words(formula.clauses[number - 1], formula.names)
    return f"the DAG has this model, which falsifies clause {number}, {clause}"


def completed(literals: Iterable[int], variables: Iterable[int]) -> list[int]:
    """An assignment of the variables, in which those that the literals leave out are false."""
    true = set(literals)
    return [x if x in true else -x for x in variables]


def witnessed(cause: str, assignment: Sequence[int], formula: Formula | None) -> tuple[str, Sequence[int]]:
    """The end of a message, and the assignment as it is to follow that."""
    if formula is None:
        return f"{cause}:", assignment
    own = formula.without_auxiliary(assignment)
    return f"{cause}{true_in(own, formula.names)}:", own
