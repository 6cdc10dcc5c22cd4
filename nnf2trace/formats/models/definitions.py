"""The events and parameters that an Open-PSA model defines, and which of them a name means."""

from dataclasses import dataclass

from nnf2trace.core.errors import InputError
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.models.markup import Element
from nnf2trace.formats.models.text import cited

EVENTS = ("gate", "basic-event", "house-event")
_CONTAINERS = ("define-fault-tree", "define-component")
_KINDS = {f"define-{kind}": kind for kind in (*EVENTS, "parameter")}
_REMARKS = ("label", "attributes")
_LONGEST_PATH = 10_000  # so that deep components do not take quadratic space
_UNSUPPORTED = {
    "event trees": "define-event-tree define-initiating-event define-initiating-event-group define-rule "
    "define-consequence define-consequence-group test-initiating-event test-functional-event",
    "common-cause groups": "define-CCF-group",
    "substitutions": "define-substitution",
    "alignments and their phases": "define-alignment",
    "external functions": "define-extern-library define-extern-function extern-function",
    "includes": "include xi:include",
    "random deviates": "uniform-deviate normal-deviate lognormal-deviate gamma-deviate beta-deviate histogram",
}


def unsupported(element: Element, expected: str) -> InputError:
    for what, tags in _UNSUPPORTED.items():
        if element.tag in tags.split():
            return element.error(f"{what} are not supported, and this is <{element.tag}>")
    return element.error(f"{cited(f'<{element.tag}>')} is not supported here; expected {expected}")


@dataclass(eq=False)
class Definition:
    element: Element
    kind: str
    scope: str  # the names of its containers, each with a dot after it
    is_private: bool

    @property
    def path(self) -> str:
        return self.scope + self.element["name"]

    @property
    def name(self) -> str:
        """By which the whole model knows it."""
        return self.path if self.is_private else self.element["name"]

    @property
    def label(self) -> str:
        return next((child.text for child in self.element.children if child.tag == "label"), "")

    @property
    def body(self) -> Element | None:
        """Its formula or its expression. A basic event and a house event may have none."""
        bodies = [child for child in self.element.children if child.tag not in _REMARKS]
        if len(bodies) > 1 or (not bodies and self.kind in ("gate", "parameter")):
            what = "formula" if self.kind == "gate" else "value"
            raise self.element.error(f"{cited(self.name)} needs one {what}, but has {len(bodies)}")
        return bodies[0] if bodies else None


def _is_private(element: Element, inherited: bool) -> bool:
    if "role" not in element.attributes:
        return inherited
    if element["role"] not in ("private", "public"):
        raise element.error(f"a role is private or public, not {cited(element['role'])}")
    return element["role"] == "private"


class Definitions:
    def __init__(self, root: Element, clock: Clock) -> None:
        self.all: list[Definition] = []
        # Events and parameters have separate names, so each key tells whether it is of a parameter.
        self._by_path: dict[tuple[bool, str], Definition] = {}
        self._by_name: dict[tuple[bool, str], Definition] = {}
        containers: dict[str, Element] = {}
        waiting = [(child, "", False) for child in reversed(root.children)]
        while waiting:
            clock.tick()
            element, scope, is_private = waiting.pop()
            is_private = _is_private(element, is_private)
            if element.tag in _KINDS:
                self._add(Definition(element, _KINDS[element.tag], scope, is_private))
            elif element.tag in _CONTAINERS:
                scope += f"{element['name']}."
                if len(scope) > _LONGEST_PATH:
                    raise element.error(
                        f"this container's path is past the limit of {_LONGEST_PATH:,} characters"
                    )
                if (other := containers.setdefault(scope, element)) is not element:
                    raise element.error(f"{cited(scope[:-1])} is defined on line {other.line} already")
            elif element.tag not in ("model-data", *_REMARKS):
                raise unsupported(element, "a definition")
            if element.tag in ("model-data", *_CONTAINERS):
                waiting += [(child, scope, is_private) for child in reversed(element.children)]

    def _add(self, definition: Definition) -> None:
        for table, name in ((self._by_name, definition.name), (self._by_path, definition.path)):
            if (
                other := table.setdefault((definition.kind == "parameter", name), definition)
            ) is not definition:
                raise definition.element.error(
                    f"{cited(name)} is defined on line {other.element.line} already"
                )
        self.all.append(definition)

    def find(self, reference: Element, kinds: tuple[str, ...], user: Definition) -> Definition:
        """A name in the user's own container comes first, then a public name, and then a whole path."""
        name, is_parameter = reference["name"], kinds == ("parameter",)
        places = [(self._by_path, user.scope + name), (self._by_name, name), (self._by_path, name)]
        found = [table[is_parameter, key] for table, key in places if (is_parameter, key) in table]
        for definition in found:
            if definition.kind in kinds:
                return definition
        wanted = "event" if len(kinds) > 1 else kinds[0].replace("-", " ")
        other = (
            f", but line {found[0].element.line} defines a {found[0].kind.replace('-', ' ')}" if found else ""
        )
        raise reference.error(f"no {wanted} is named {cited(name)}{other}")
