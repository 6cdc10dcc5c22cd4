"""Feature models in FeatureIDE's XML."""

from nnf2trace.formats.models.circuit import Kind, Wire
from nnf2trace.formats.models.feature_model import Feature, FeatureModel, Group
from nnf2trace.formats.models.markup import Attributes, Document
from nnf2trace.formats.models.text import cited

ROOTS = ("featureModel", "extendedFeatureModel")
_GROUPS = {"feature": None, "and": None, "or": "or", "alt": "alternative"}
_CONNECTIVES = {"conj": Kind.AND, "disj": Kind.OR, "imp": Kind.IMPLY, "eq": Kind.IFF, "atmost1": Kind.BETWEEN}
_ARGUMENTS = {"var": 0, "not": 1, "rule": 1, "imp": 2, "eq": 2}
_FORMULAS = {*_CONNECTIVES, "var", "not"}
# These say nothing about which configurations are valid.
_REMARKS = {"description", "graphics", "property", "attribute", "tags"}
_SETTINGS = {"properties", "calculations", "comments", "featureOrder", *_REMARKS}


class Reader:
    """From where the root element has opened. Each part of the document has its own pair of handlers."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._model = FeatureModel(document.source)
        self._roots: list[Feature] = []
        self._path: list[tuple[Feature, str | None]] = []  # the open features, and the kinds of their groups
        self._operands: list[list[Wire]] = []  # of the open rule and its open formulas
        self._hand_to_sections()

    def model(self) -> FeatureModel:
        """Once the document is parsed."""
        if not self._roots:
            raise self._document.source.error("there is no feature in <struct>")
        self._model.plant(self._roots[0])
        return self._model

    def _hand_to_sections(self) -> None:
        self._document.hand_to(self._section_opened, lambda _: None)

    def _section_opened(self, tag: str, _: Attributes) -> None:
        if tag == "struct":
            self._document.hand_to(self._feature_opened, self._feature_closed)
        elif tag == "constraints":
            self._document.hand_to(self._formula_opened, self._formula_closed)
        elif tag == "imports":
            self._document.hand_to(self._import_opened, lambda _: self._hand_to_sections())
        else:
            self._pass_over(tag, _SETTINGS, "<struct> or <constraints>")

    def _import_opened(self, *_: object) -> None:
        raise self._document.error("imports are not supported; put the whole model in one file")

    def _pass_over(self, tag: str, harmless: set[str], expected: str) -> None:
        """Skips an element and all that is in it."""
        if tag not in harmless:
            raise self._document.error(f"{cited(f'<{tag}>')} is not supported here; expected {expected}")
        parser, depth = self._document.parser, 1
        handlers = parser.StartElementHandler, parser.EndElementHandler

        def step(change: int) -> None:
            nonlocal depth
            depth += change
            if not depth:
                parser.StartElementHandler, parser.EndElementHandler = handlers

        self._document.hand_to(lambda *_: step(1), lambda _: step(-1))

    def _truth(self, attributes: Attributes, name: str) -> bool:
        if (value := attributes.get(name, "false")) not in ("true", "false"):
            raise self._document.error(f"`{name}` must be true or false, not {cited(value)}")
        return value == "true"

    def _feature_opened(self, tag: str, attributes: Attributes) -> None:
        if tag not in _GROUPS:
            return self._pass_over(tag, _REMARKS, "<feature>, <and>, <or> or <alt>")
        if not (name := attributes.get("name")):
            raise self._document.error(f"<{tag}> needs the attribute `name`")
        feature = Feature(name, self._document.parser.CurrentLineNumber, self._truth(attributes, "abstract"))
        if self._path:
            parent, kind = self._path[-1]
            # In an or-group or an alternative, FeatureIDE writes `mandatory` and ignores it.
            is_mandatory = self._truth(attributes, "mandatory") and kind is None
            parent.groups.append(Group.named("mandatory" if is_mandatory else "optional", [feature]))
        elif self._roots:
            raise self._document.error(f"{cited(name)} is a second root, and a model has only one")
        else:
            self._roots.append(feature)
        self._path.append((feature, _GROUPS[tag]))

    def _feature_closed(self, _: str) -> None:
        if not self._path:
            return self._hand_to_sections()
        feature, kind = self._path.pop()
        if kind and feature.groups:
            feature.groups = [Group.named(kind, feature.children)]

    def _formula_opened(self, tag: str, _: Attributes) -> None:
        if tag in _FORMULAS if self._operands else tag == "rule":
            self._document.text.clear()
            self._operands.append([])
        else:
            self._pass_over(tag, _REMARKS, "a formula" if self._operands else "<rule>")

    def _formula_closed(self, tag: str) -> None:
        if not self._operands:
            return self._hand_to_sections()
        operands = self._operands.pop()
        if len(operands) != _ARGUMENTS.get(tag, len(operands) or 1):
            wanted = _ARGUMENTS.get(tag, "at least 1")
            raise self._document.error(f"<{tag}> has {len(operands)} formulas in it, but takes {wanted}")
        if tag == "var":
            # A program that indents XML may put the name on a line of its own.
            name = "".join(self._document.text)
            name = name.strip() if "\n" in name else name
            self._operands[-1].append(self._model.wire(name, self._document.parser.CurrentLineNumber))
        elif tag == "not":
            self._operands[-1].append(-operands[0])
        elif tag == "rule":
            self._model.constraints += operands
        else:
            most = int(tag == "atmost1")
            self._operands[-1].append(self._model.circuit.add(_CONNECTIVES[tag], operands, 0, most))
