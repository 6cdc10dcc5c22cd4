"""Fault trees in the Open-PSA Model Exchange Format."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

from nnf2trace.core.errors import InputError
from nnf2trace.core.numbers import brief
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.formats.models import expressions
from nnf2trace.formats.models.circuit import Kind, Wire
from nnf2trace.formats.models.definitions import EVENTS, Definition, Definitions, unsupported
from nnf2trace.formats.models.expressions import OPERATIONS, Quantity, Undefined
from nnf2trace.formats.models.fault_tree import FaultTree
from nnf2trace.formats.models.markup import Element
from nnf2trace.formats.models.text import cited
from nnf2trace.formats.rationals import parsed
from nnf2trace.formats.source import Source

T = TypeVar("T")

_YEAR = Fraction(8760)  # hours, and SCRAM's mission time
_MOST_DIGITS = 1000
_CONNECTIVES = {kind.value: kind for kind in Kind if kind is not Kind.INPUT} | {"atleast": Kind.BETWEEN}
_ARGUMENTS = {"not": 1, "imply": 2}
_UNCONVERTED = ("years", "years-1", "fit")


def _number(element: Element, attribute: str, *, whole: bool = False) -> Fraction:
    text = element[attribute]
    try:
        value = parsed(text, _MOST_DIGITS)
    except InputError as error:
        raise element.error(error.message) from None
    if whole and value.denominator != 1:
        raise element.error(f"`{attribute}` must be a whole number, not {cited(text)}")
    return value


def _range(formula: Element) -> tuple[int, int]:
    """How many of its arguments must be true."""
    least = int(_number(formula, "min", whole=True))
    if least < 0:
        raise formula.error("`min` is negative")
    if formula.tag == "atleast":
        return least, len(formula.children)
    if (most := int(_number(formula, "max", whole=True))) < least:
        raise formula.error("`max` is below `min`")
    return least, most


class _Reader:
    """It reads every definition, also those that the top does not need, so that no fault is passed over."""

    def __init__(self, source: Source, root: Element, hours: Fraction | None) -> None:
        self._source, self._hours = source, hours
        self._definitions = Definitions(root, source.clock)
        self._tree = FaultTree(source.name)
        self._meanings: dict[Definition, Any] = {}  # a wire for an event, and a quantity for a parameter
        self._open: dict[Definition, None] = {}  # the path to the definition at hand
        self._used: set[Definition] = set()
        self._told: set[str] = set()

    def tree(self, top: str | None) -> FaultTree:
        for definition in self._definitions.all:
            run(self._meaning(definition))
        if self._hours is not None and "time" not in self._told:
            self._source.notice("nothing in the file depends on the mission time")
        self._tree.top = self._meanings[self._top(top)]
        return self._tree

    def _tell(self, topic: str, message: str | None, line: int) -> None:
        """Once for each topic."""
        if message and topic not in self._told:
            self._source.notice(message, line)
        self._told.add(topic)

    def _top(self, name: str | None) -> Definition:
        gates = [definition for definition in self._definitions.all if definition.kind == "gate"]
        if not gates:
            raise self._source.error("there is no gate, and so no top event")
        tops = [gate for gate in gates if gate not in self._used]
        meant = tops if name is None else [gate for gate in gates if name in (gate.name, gate.path)]
        meant = meant or [gate for gate in gates if gate.element["name"] == name]
        if len(meant) == 1:
            return meant[0]
        listed = ", ".join(cited(gate.name) for gate in (meant or tops)[:5]) + ", ..." * (
            len(meant or tops) > 5
        )
        if meant:
            raise self._source.error(
                f"{len(meant)} gates could be the top event; choose with --top: {listed}"
            )
        raise self._source.error(f"--top: no gate is named {cited(name or '')}; at the top: {listed}")

    def _meaning(self, definition: Definition) -> Recursive[Any]:
        if definition not in self._meanings:
            self._open[definition] = None
            build = self._parameter if definition.kind == "parameter" else self._event
            self._meanings[definition] = yield build(definition)
            del self._open[definition]
        return self._meanings[definition]

    def _referred(self, reference: Element, kinds: tuple[str, ...], user: Definition) -> Definition:
        reference.require_arguments(0, 0)
        definition = self._definitions.find(reference, kinds, user)
        if definition in self._open:
            path = list(self._open)
            names = [cited(step.name) for step in [*path[path.index(definition) :], definition]]
            shown = names if len(names) <= 8 else [*names[:4], "...", *names[-3:]]
            raise reference.error(f"there is a cycle: {' uses '.join(shown)}")
        self._used.add(definition)
        return definition

    def _each(
        self, read: Callable[[Element, Definition], Recursive[T]], parent: Element, user: Definition
    ) -> Recursive[list[T]]:
        found = []
        for child in parent.children:
            found.append((yield read(child, user)))
        return found

    def _event(self, event: Definition) -> Recursive[Wire]:
        tree, body = self._tree, event.body
        if event.kind == "basic-event":
            wire = tree.circuit.add(Kind.INPUT)
            if body:
                tree.probabilities[wire] = self._probability((yield self._expression(body, event)), event)
        elif event.kind == "house-event":
            if body and body.tag != "constant":
                raise unsupported(body, "<constant>")
            wire = tree.circuit.add(Kind.AND if body and body.truth("value") else Kind.OR)
        else:
            assert body
            wire = yield self._formula(body, event)
            if body.tag not in _CONNECTIVES:  # it only passes its argument on
                wire = tree.circuit.add(Kind.AND, [wire])
        tree.circuit.names[wire], tree.labels[wire], tree.lines[wire] = (
            event.name,
            event.label,
            event.element.line,
        )
        return wire

    def _probability(self, quantity: Quantity, event: Definition) -> Fraction:
        name, line = cited(event.name), event.element.line
        if not 0 <= quantity.value <= 1:
            outside = f"the probability of {name} is {brief(quantity.value)}, which is outside 0 to 1"
            raise self._source.error(outside, event.body.line if event.body else line)
        if not quantity.is_exact:
            self._tell(
                "rounding",
                f"irrational probabilities, such as that of {name}, are rounded to {expressions.DIGITS} "
                "significant digits; the answer is exact for the rounded ones",
                line,
            )
        return quantity.as_probability()

    def _formula(self, formula: Element, gate: Definition) -> Recursive[Wire]:
        self._source.clock.tick()
        tag, add = formula.tag, self._tree.circuit.add
        if tag == "event" or tag in EVENTS:
            kind = formula.attributes.get("type", "").strip() if tag == "event" else tag
            wire: Wire = yield self._meaning(self._referred(formula, (kind,) if kind else EVENTS, gate))
            return wire
        if tag == "constant":
            formula.require_arguments(0, 0)
            return add(Kind.AND if formula.truth("value") else Kind.OR)
        if tag not in _CONNECTIVES:
            raise unsupported(formula, "a connective or an event")
        formula.require_arguments(_ARGUMENTS.get(tag, 1), _ARGUMENTS.get(tag))
        inputs = yield self._each(self._formula, formula, gate)
        connective = _CONNECTIVES[tag]
        return add(connective, inputs, *(_range(formula) if connective is Kind.BETWEEN else ()))

    def _parameter(self, parameter: Definition) -> Recursive[Quantity]:
        assert parameter.body
        if (unit := parameter.element.attributes.get("unit")) in _UNCONVERTED:
            taken = f"{cited(parameter.name)} is in {unit}, and its number is taken as it is: no unit is converted"
            self._tell("units", taken, parameter.element.line)
        quantity: Quantity = yield self._expression(parameter.body, parameter)
        return quantity

    def _expression(
        self, expression: Element, user: Definition, *, counts: bool = True
    ) -> Recursive[Quantity]:
        """Unless it `counts`, it is read and not computed, since a condition may guard a division by 0."""
        self._source.clock.tick()
        tag = expression.tag
        quantity: Quantity
        if tag == "parameter":
            parameter = self._referred(expression, ("parameter",), user)
            _require_unit(expression, parameter.element.attributes.get("unit"))
            quantity = yield self._meaning(parameter)
        elif tag in ("ite", "switch"):
            quantity = yield self._choice(expression, user, counts=counts)
        elif tag in OPERATIONS:
            wanted = OPERATIONS[tag].arguments
            if tag == "periodic-test" and len(expression.children) > 4:
                raise expression.error(
                    "<periodic-test> is supported only with 4 arguments, for instant repair"
                )
            expression.require_arguments(1 if wanted is None else wanted, wanted)
            arguments = yield self._each(partial(self._expression, counts=counts), expression, user)
            try:
                quantity = OPERATIONS[tag].of(arguments) if counts else Quantity(Fraction(0))
            except Undefined as cause:
                raise expression.error(f"<{tag}> {cause}") from None
        else:
            quantity = Quantity(self._constant(expression))
        return quantity

    def _constant(self, constant: Element) -> Fraction:
        if constant.tag not in ("bool", "int", "float", "system-mission-time"):
            raise unsupported(constant, "a number, a parameter or an operation")
        constant.require_arguments(0, 0)
        if constant.tag == "bool":
            return Fraction(constant.truth("value"))
        if constant.tag != "system-mission-time":
            return _number(constant, "value", whole=constant.tag == "int")
        _require_unit(constant, "hours")
        default = f"taking a mission time of {_YEAR} hours, a year; --mission-time sets another"
        self._tell("time", default if self._hours is None else None, constant.line)
        return _YEAR if self._hours is None else self._hours

    def _choice(self, choice: Element, user: Definition, *, counts: bool) -> Recursive[Quantity]:
        """The value of the first case whose condition holds, or else the last argument."""
        if choice.tag == "ite":
            choice.require_arguments(3, 3)
            cases = [choice.children[:2]]
        else:
            choice.require_arguments(1, None)
            for case in choice.children[:-1]:
                if case.tag != "case":
                    raise unsupported(case, "<case>")
                case.require_arguments(2, 2)
            cases = [case.children for case in choice.children[:-1]]
        chosen: Quantity | None = None
        is_exact = True
        for condition, value in cases:
            is_open = counts and chosen is None
            holds = yield self._expression(condition, user, counts=is_open)
            quantity = yield self._expression(value, user, counts=is_open and holds.value != 0)
            if is_open:
                chosen, is_exact = quantity if holds.value else None, is_exact and holds.is_exact
        last = yield self._expression(choice.children[-1], user, counts=counts and chosen is None)
        chosen = chosen or last
        return Quantity(chosen.value, is_exact and chosen.is_exact)


def _require_unit(reference: Element, unit: str | None) -> None:
    if (asked := reference.attributes.get("unit", unit)) != unit:
        has = f"is in {cited(unit)}" if unit else "has no unit"
        raise reference.error(
            f"this asks for {cited(asked or '')}, but the value {has}; no unit is converted"
        )


def read(source: Source, root: Element, top: str | None, hours: Fraction | None) -> FaultTree:
    return _Reader(source, root, hours).tree(top)
