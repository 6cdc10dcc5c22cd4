"""Which of the formula's variables each of a BDD's is. docs/reference/circuits.md states the rules."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping

from nnf2trace.core import limits
from nnf2trace.core.dags.dag import Dag, Labels
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify

Matches = dict[int, int]  # from a variable of the BDD to a literal

_NUMBERED = re.compile(r"(\D*)(\d{1,9})", re.ASCII)


def matched(dag: Dag, formula: Formula | None = None) -> Dag:
    """The BDD on the formula's variables, or without one on those that its own names and ids suggest."""
    matching = _Matching(dag, formula)
    return matching.applied(matching.by_name() or matching.by_number() or matching.by_id())


def matched_together(first: Dag, second: Dag) -> tuple[Dag, Dag]:
    """Two BDDs that have a name in common are matched with each other. A name that only one has is a new variable."""
    if not (first.labels and second.labels and _all_names(first.labels) & _all_names(second.labels)):
        return matched(first) if first.labels else first, matched(second) if second.labels else second
    one, other = _Matching(first, None), _Matching(second, None)
    names = [*one.names.values(), *other.names.values()]
    if numbers := _numbers(names):
        shift = _has_zero(one.declared | other.declared, names[0])
        numbers = {name: number + shift for name, number in numbers.items()}
    else:
        numbers = {name: x for x, name in one.names.items()}
        new = [name for name in other.names.values() if name not in numbers]
        numbers |= {name: x for x, name in enumerate(new, (first.variables or 0) + 1)}
    first, second = (
        side.applied({x: numbers[name] for x, name in side.names.items()}) for side in (one, other)
    )
    return first, second


def _all_names(labels: Labels) -> set[str]:
    return {*labels.names.values(), *labels.declared}


def _cited(name: str) -> str:
    return ascii(name[:60])


class _Matching:
    def __init__(self, dag: Dag, formula: Formula | None) -> None:
        assert dag.labels
        self.dag, self.formula = dag, formula
        self.support = sorted({abs(x) for x in set(dag.flat.literals)})
        self.names = {x: dag.labels.names[x] for x in self.support if x in dag.labels.names}
        self.declared = _all_names(dag.labels)
        if self.names and len(self.names) < len(self.support):
            raise self._error("only some of the BDD's variables have a name")

    def _error(self, message: str) -> InputError:
        return InputError(message, self.dag.file)

    def _called(self, x: int) -> str:
        return _cited(self.names[x]) if self.names else f"variable with id {x - 1}"

    def by_name(self) -> Matches | None:
        if self.formula is None:
            return None
        known = _literals_by_name(self.formula)
        matches: Matches = {}
        for x, name in self.names.items():
            if len(meant := known.get(name, set())) > 1:
                raise self._error(f"the formula has several variables that are named {_cited(name)}")
            if meant:
                (matches[x],) = meant
        if not matches or len(matches) == len(self.names):
            return matches
        others = {x: name for x, name in self.names.items() if x not in matches}
        numbers = _numbers(others.values()) or {}
        for x, name in others.items():
            if not numbers.get(name) or numbers[name] in self.formula.names:
                raise self._error(f"the formula names some of the BDD's variables, but none {_cited(name)}")
            matches[x] = numbers[name]
        self._tell("that the formula does not name by the numbers in their names", min(others), matches)
        return matches

    def by_number(self) -> Matches | None:
        if not (numbers := _numbers(self.names.values())):
            return None
        example = next(iter(numbers))
        shift = _has_zero(self.declared, example) and not self._has_spare(is_used=0 in numbers.values())
        matches = {x: numbers[name] + shift for x, name in self.names.items()}
        if shift or not example.isdigit():
            self._tell(f"by the numbers in their names{', from 0' * shift}", self.support[0], matches)
        return matches

    def by_id(self) -> Matches:
        is_spare = self._has_spare(is_used=1 in self.support)
        matches = {x: x - is_spare for x in self.support}
        if matches:
            self._tell(f"by their ids{', from 0' * (not is_spare)}", self.support[0], matches)
        return matches

    def _has_spare(self, *, is_used: bool) -> bool:
        """Whether number 0 was only declared so that the others are as in DIMACS."""
        return (
            self.formula is not None and self.dag.variables == self.formula.own_variables + 1 and not is_used
        )

    def _tell(self, rule: str, x: int, matches: Matches) -> None:
        notify(
            f"taking the BDD's variables {rule}: its {self._called(x)} is variable {matches[x]}",
            self.dag.file,
        )

    def applied(self, matches: Matches) -> Dag:
        dag, most = self.dag, self.formula.variables if self.formula else limits.VARIABLES
        owners: dict[int, int] = {}
        for x, literal in matches.items():
            if abs(literal) > most:
                whose = f"the formula has {most}" if self.formula else f"the limit is {most:,}"
                raise self._error(
                    f"the BDD's {self._called(x)} would be variable {abs(literal)}, and {whose}"
                )
            if (owner := owners.setdefault(abs(literal), x)) != x:
                both = f"{self._called(owner)} and {self._called(x)}"
                raise self._error(f"the BDD's {both} would both be variable {abs(literal)}")
        flat = dag.flat
        if any(x != literal for x, literal in matches.items()):
            table = matches | {-x: -literal for x, literal in matches.items()}
            flat = flat._replace(literals=array("i", map(table.__getitem__, flat.literals)))
        variables = most if self.formula else max([dag.variables or 0, *owners])
        return Dag.of_arrays(flat, dag.format, variables, dag.file)


def _numbers(names: Iterable[str]) -> dict[str, int] | None:
    """For names like x1, x2 and x7, which differ only in a number at their end."""
    found = {name: _NUMBERED.fullmatch(name) for name in names}
    parts = {name: (match[1], int(match[2])) for name, match in found.items() if match}
    if len(parts) < len(found) or len({prefix for prefix, _ in parts.values()}) > 1:
        return None
    return {name: number for name, (_, number) in parts.items()}


def _has_zero(names: Iterable[str], example: str) -> bool:
    """Whether there is an x0 beside an x7."""
    zero = re.compile(re.escape(example.rstrip("0123456789")) + "0+")
    return any(map(zero.fullmatch, names))


def _literals_by_name(formula: Formula) -> Mapping[str, set[int]]:
    """A name in DDDMP has no blank, so there an underscore may stand for one."""
    pairs = [*formula.names.items(), *((x, name) for x, names in formula.aliases.items() for name in names)]
    exact, joined = defaultdict[str, set[int]](set), defaultdict[str, set[int]](set)
    for literal, name in pairs:
        if abs(literal) <= formula.variables:
            (joined if " " in name else exact)[name.replace(" ", "_")].add(literal)
    return joined | exact
