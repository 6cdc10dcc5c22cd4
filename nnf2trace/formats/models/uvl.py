"""Feature models in UVL, by grammars/uvl.lark."""

import re
from collections.abc import Iterator
from typing import Any

import lark
from lark import Token

from nnf2trace.core.errors import InputError
from nnf2trace.formats.grammar import grammar_text
from nnf2trace.formats.models.circuit import Kind, Wire
from nnf2trace.formats.models.feature_model import Feature, FeatureModel, Group
from nnf2trace.formats.models.text import cited, pieces
from nnf2trace.formats.source import Source

_BRACKETS = {"LPAR": 1, "LSQB": 1, "LBRACE": 1, "RPAR": -1, "RSQB": -1, "RBRACE": -1}
_MEANINGS = {
    "NAME": "a name",
    "QUOTED": "a name",
    "STRING": "a value",
    "NUMBER": "a value",
    "OPERATOR": None,  # which would only be refused
    "_END": "the end of the line",
    "_INDENT": "a line that is indented further",
    "_DEDENT": "a line that is indented less",
    "$END": "the end of the file",
}


class _Layout(lark.lark.PostLex):
    """Marks where lines end, and how they are indented. Inside brackets, a line goes on."""

    def __init__(self, source: Source, text: str) -> None:
        self._source, self._lines = source, text.split("\n")

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        margins: list[str] = []
        brackets: list[Token] = []
        last = None
        for token in stream:
            self._source.clock.tick()
            if last is None:
                margins.append(self._margin(token))
            elif token.line != last.line and not brackets:
                yield Token("_END", "", line=last.line)
                yield from self._shifts(margins, token)
            if (change := _BRACKETS.get(token.type)) == 1:
                brackets.append(token)
            elif change and brackets:
                brackets.pop()
            yield (last := token)
        if brackets:
            raise self._source.error(f"this `{brackets[-1]}` is never closed", brackets[-1].line)
        if last is not None:
            yield from (Token(kind, "", line=last.line) for kind in ["_END", *["_DEDENT"] * len(margins[1:])])

    def _margin(self, token: Token) -> str:
        line = self._lines[(token.line or 1) - 1]
        return line[: len(line) - len(line.lstrip())]

    def _shifts(self, margins: list[str], token: Token) -> Iterator[Token]:
        """A tab is not taken for any number of spaces, since a wrong guess could move a feature."""
        margin = self._margin(token)
        if margin != margins[-1] and margin.startswith(margins[-1]):
            margins.append(margin)
            yield Token("_INDENT", "", line=token.line)
        while margin != margins[-1]:
            if len(margins) == 1:
                uneven = "this line is not indented like any that it could stand beside; are tabs and spaces mixed?"
                raise self._source.error(uneven, token.line)
            margins.pop()
            if margins[-1].startswith(margin):
                yield Token("_DEDENT", "", line=token.line)


@lark.v_args(inline=True)
class _Builder(lark.Transformer[Token, FeatureModel]):
    """Lark calls a method as soon as it has the rule of that name, so nothing recurses."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source, self._model = source, FeatureModel(source)

    def _error(self, message: str, token: Token) -> InputError:
        return self._source.error(message, token.line)

    def model(self, *parts: object) -> FeatureModel:
        root, *others = [part for part in parts if isinstance(part, Feature)]
        if others:
            second = f"{cited(others[0].name)} is a second root, and a model has only one"
            raise self._source.error(second, others[0].line)
        self._model.plant(root)
        return self._model

    def imported(self, path: Token, *_: Token) -> None:
        raise self._error("imports are not supported; put the whole model in one file", path)

    def name(self, token: Token) -> Token:
        return token.update(value=token[1:-1]) if token.type == "QUOTED" else token

    def path(self, first: Token, *others: Token) -> Token:
        return first.update("PATH", ".".join([first, *others])) if others else first

    def head(
        self, type: Token | None, name: Token, copies: object, attributes: dict[str, Any] | None
    ) -> Feature:
        if type in ("Integer", "Real", "String"):
            raise self._error(f"typed features are not supported, and {cited(name)} is of type {type}", name)
        if type not in (None, "Boolean"):
            raise self._error(f"a name with blanks needs quotes, and so does {cited(f'{type} {name}')}", name)
        if copies:
            raise self._error(f"feature cardinalities are not supported, and {cited(name)} has one", name)
        if name.type == "PATH":
            raise self._error(f"imports are not supported, and {cited(name)} names an imported feature", name)
        if not name.strip():
            raise self._error("a feature needs a name", name)
        abstract = (attributes or {}).get("abstract", "false") or "true"
        if abstract not in ("true", "false"):
            raise self._error("`abstract` must be true or false", name)
        return Feature(str(name), name.line or 0, is_abstract=abstract == "true")

    def feature(self, head: Feature, *groups: Group) -> Feature:
        head.groups += groups
        return head

    def kind(self, word: Token) -> str:
        return str(word)

    def cardinality(self, least: Token, most: Token | None) -> tuple[int, int | None]:
        if not re.fullmatch(r"\d{1,18} (\d{1,18}|\*)", f"{least} {most or least}"):
            raise self._error("expected a cardinality like [2], [1..3] or [1..*]", least)
        if most not in (None, "*") and int(least) > int(most):
            raise self._error(f"the cardinality [{least}..{most}] is empty", least)
        return int(least), None if most == "*" else int(most or least)

    def group(self, kind: str | tuple[int, int | None], *members: Feature) -> Group:
        if isinstance(kind, str):
            return Group.named(kind, list(members))
        least, most = kind
        return Group(list(members), least, len(members) if most is None else most)

    def attributes(self, *pairs: tuple[str, object] | None) -> dict[str, object]:
        return dict(filter(None, pairs))

    def attribute(self, name: Token, value: object = None) -> tuple[str, object]:
        return str(name), value

    def rules(self, *_: None) -> None:
        """Each is a constraint of the whole model, and `rule` has taken it."""

    def rule(self, wire: Wire) -> None:
        self._model.constraints.append(wire)

    def equivalence(self, *wires: Wire) -> Wire:
        return self._model.circuit.add(Kind.IFF, wires)

    def implication(self, premise: Wire, *rest: Any) -> Wire:
        arrows, conclusions = rest[::2], rest[1::2]
        if len(arrows) > 1:
            self._source.notice("reading `A => B => C` as `(A => B) => C`, as UVL does", arrows[0].line)
        for conclusion in conclusions:
            premise = self._model.circuit.add(Kind.IMPLY, (premise, conclusion))
        return premise

    def disjunction(self, *wires: Wire) -> Wire:
        return self._model.circuit.add(Kind.OR, wires)

    def conjunction(self, *wires: Wire) -> Wire:
        return self._model.circuit.add(Kind.AND, wires)

    def negation(self, wire: Wire) -> Wire:
        return -wire

    def mention(self, name: Token) -> Wire:
        return self._model.wire(str(name), name.line or 0)

    def arithmetic(self, *parts: object) -> None:
        token = next(part for part in parts if isinstance(part, Token))
        unsupported = f"arithmetic and string constraints are not supported, and this one has {cited(token)}"
        raise self._error(unsupported, token)


def _unexpected(parser: lark.Lark, error: lark.UnexpectedToken) -> str:
    def meaning(name: str) -> str | None:
        return _MEANINGS[name] if name in _MEANINGS else f"`{parser.get_terminal(name).pattern.value}`"

    *others, last = sorted(set(filter(None, map(meaning, error.expected))))
    found = cited(error.token) if error.token else _MEANINGS[error.token.type]
    return f"expected {', '.join(others)}{' or ' * bool(others)}{last}, but found {found}"


def read(source: Source) -> FeatureModel:
    text = "".join(pieces(source))
    layout, builder = _Layout(source, text), _Builder(source)
    parser = lark.Lark(
        grammar_text("uvl"), start="model", parser="lalr", lexer="basic", postlex=layout, transformer=builder
    )
    try:
        model: Any = parser.parse(text)
    except lark.UnexpectedToken as error:
        raise source.error(_unexpected(parser, error), error.line) from None
    except lark.UnexpectedCharacters as error:
        opened = {'"': "quote", "'": "quote", "/": "comment"}.get(error.char)
        cause = f"this {opened} is never closed" if opened else f"{cited(error.char)} has no meaning in UVL"
        raise source.error(cause, error.line) from None
    assert isinstance(model, FeatureModel)
    return model
