"""Formulas that are given as objects, held to the same rules as those in files."""

import numbers
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any

from nnf2trace.api.arguments import is_boolean, refusal, whole
from nnf2trace.api.literals import Reader
from nnf2trace.core import limits
from nnf2trace.core.complex_numbers import Complex
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals, Origin, Weight, Weights
from nnf2trace.formats import dialects
from nnf2trace.formats.directives import Directives
from nnf2trace.formats.rationals import parsed_weight

_COMMENTS = "<the CNF's comments>"
_NV = "the CNF's {} variables; PySAT forgets those that are in no clause, so set its `nv`"


def as_formula(given: object, unweighted: bool, overruled: bool = False) -> Formula:
    """A Formula, a PySAT CNF or a list of clauses."""
    if isinstance(given, Formula):
        return _checked(given, unweighted)
    if getattr(given, "atmosts", None) or hasattr(given, "soft"):
        raise InputError("only plain CNF can be counted, with no cardinality constraints or soft clauses")
    if hasattr(given, "clausify") and not hasattr(given, "nv"):
        # Its `clauses` are those of its top connective alone, and there are none until it is clausified.
        raise InputError("this PySAT formula is no CNF; pass CNF(from_clauses=list(formula))")
    clauses, largest = _clauses(getattr(given, "clauses", given))
    variables = max(largest, whole("the CNF's `nv`", getattr(given, "nv", 0), 0, limits.VARIABLES))
    return _directives(getattr(given, "comments", ())).formula(
        variables, clauses, unweighted, None, overruled
    )


def _checked(formula: Formula, unweighted: bool) -> Formula:
    variables = whole("the number of variables", formula.variables, 0, limits.VARIABLES)
    clauses, largest = _clauses(formula.clauses)
    if largest > variables:
        raise InputError(f"variable {largest} is beyond the formula's {variables} variables")
    if not isinstance(formula.file, str | os.PathLike | None):
        raise refusal("a formula's `file`", "a path", formula.file)
    if not isinstance(formula.origin, Origin | None):
        raise refusal("a formula's `origin`", "left out", formula.origin)
    named = replace(
        formula,
        variables=variables,
        clauses=clauses,
        auxiliary=whole("the number of auxiliary variables", formula.auxiliary, 0, variables),
        names=_names(formula.names),
        aliases=_aliases(formula.aliases),
        file=formula.file and os.fsdecode(formula.file),
        support=None if formula.support is None else _support(formula.support),
    )
    return replace(
        named,
        weights=None if unweighted or formula.weights is None else _weights(formula.weights, named),
        shown=None if formula.shown is None else _shown(formula.shown, named),
    )


def _listed(given: object, subject: str, wanted: str) -> Iterable[object]:
    """Texts and mappings can be iterated too, but not for what their author meant."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | bytearray | Mapping):
        try:
            return iter(given)
        except TypeError:  # a NumPy array of no dimensions
            pass
    raise refusal(subject, wanted, given)


def _clauses(given: object) -> tuple[list[Literals], int]:
    """With their largest variable."""
    wanted = "a list of lists of integers"
    rows: list[tuple[Any, ...]] = [
        tuple(
            row if isinstance(row, (list, tuple)) else _listed(row, f"in {wanted}, clause {number}", "a list")
        )
        for number, row in enumerate(_listed(given, "the clauses", wanted), 1)
    ]
    clauses: list[Literals] = rows
    if not set(map(type, chain.from_iterable(rows))) <= {int}:
        clauses = [
            tuple([whole(f"in {wanted}, a literal of clause {number}", literal) for literal in row])
            for number, row in enumerate(rows, 1)
        ]
    literals = set(chain.from_iterable(clauses))
    if 0 in literals:
        number = next(number for number, clause in enumerate(clauses, 1) if 0 in clause)
        raise InputError(f"clause {number} holds 0, which is no literal")
    largest = max(map(abs, literals), default=0)
    if largest > limits.VARIABLES:
        raise InputError(f"the formula is past the limit on variables, {limits.VARIABLES:,}")
    return clauses, largest


def _shown(given: object, formula: Formula) -> frozenset[int] | None:
    reader = Reader(formula, "`shown`")
    shown: set[int] = set()
    for item in _listed(given, "the shown variables", "a set of integers or names"):
        if isinstance(item, str):
            shown |= reader.variables(item)
        else:
            shown.add(whole("a shown variable", item, 1, formula.variables))
    return frozenset(shown) if len(shown) < formula.variables else None


def _support(given: object) -> frozenset[int]:
    return frozenset(
        whole("a variable of the support", x) for x in _listed(given, "the support", "a set of integers")
    )


def _weights(given: object, formula: Formula) -> Weights:
    if not isinstance(given, Mapping):
        raise refusal("the weights", "a mapping from literals to numbers", given)
    reader, subject = Reader(formula, "`weights`"), "a literal that has a weight"
    weights: dict[int, Weight] = {}
    for key, value in given.items():
        is_name = isinstance(key, str) and not key.lstrip("+-").isdigit()  # "3" could be either
        literal = reader.literal(str(key)) if is_name else whole(subject, key)
        if not 0 < abs(literal) <= formula.variables:
            raise refusal(subject, f"one of the formula's {formula.variables} variables", literal)
        try:
            weight = _weight(value)
        except InputError as error:
            raise InputError(f"literal {literal}: {error.message}") from None
        if literal in weights and weights[literal] != weight:
            raise InputError(f"two keys of the weights stand for literal {literal}, and their weights differ")
        weights[literal] = weight
    return weights


def _weight(value: object) -> Weight:
    """A float stands for the decimal that it prints as, so 0.1 is 1/10."""
    if not is_boolean(value):
        if isinstance(value, numbers.Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, numbers.Real | Decimal | str):
            return parsed_weight(str(value).strip(), limits.WEIGHT_DIGITS)
        if isinstance(value, numbers.Complex | Complex):
            return Complex(_weight(value.real).real, _weight(value.imag).real)
    raise refusal("a weight", "a number", value)


def _names(given: object) -> dict[int, str]:
    if not isinstance(given, Mapping | None):
        raise refusal("the names", "a mapping from variables to texts", given)
    for name in (given or {}).values():
        if not isinstance(name, str):
            raise refusal("a variable's name", "a text", name)
    return {whole("a variable that has a name", key, 1): name for key, name in (given or {}).items()}


def _aliases(given: object) -> dict[int, tuple[str, ...]]:
    if not isinstance(given, Mapping):
        raise refusal("the aliases", "a mapping from literals to lists of texts", given)
    aliases = {}
    for key, listed in given.items():
        names: tuple[Any, ...] = tuple(_listed(listed, "a literal's aliases", "a list of texts"))
        for name in names:
            if not isinstance(name, str):
                raise refusal("an alias", "a text", name)
        if not (literal := whole("a literal that has aliases", key)):
            raise InputError("0 has aliases, and is no literal")
        aliases[literal] = names
    return aliases


def _directives(comments: object) -> Directives:
    """PySAT keeps there each line that starts with a `comment_lead`, and writes them out as they are."""
    directives = Directives(_COMMENTS, _NV)
    for line, comment in enumerate(_listed(comments, "the CNF's comments", "a list of texts"), 1):
        if not isinstance(comment, str):
            raise refusal("a comment of the CNF", "a text", comment)
        for statement in comment.encode(errors="replace").splitlines():
            if row := dialects.row("dimacs", statement):
                directives.take(row[0], line, *row[2:])
            else:
                dialects.refuse_foreign(statement, _COMMENTS, line)
                if statement.split()[:1] in ([b"w"], [b"vp"]):
                    raise InputError(
                        "this is neither `w LITERAL WEIGHT` nor `vp VARIABLES 0`", _COMMENTS, line
                    )
    return directives
