"""XML, by expat. Nothing is fetched, and no entity is declared."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from nnf2trace.core.errors import InputError
from nnf2trace.formats.models.text import cited, pieces
from nnf2trace.formats.source import Source

Attributes = dict[str, str]

# Unless a document stands alone, expat takes an undeclared entity for one of its DTD, and drops it in silence.
_STANDALONE = '<?xml version="1.0" standalone="yes"?>'


class Document:
    """It is parsed as a stream, since the elements of a large model would fill the memory."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.text: list[str] = []  # since the reader last cleared it
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self._refuse_entity
        self.parser.SkippedEntityHandler = self._refuse_entity

    def error(self, message: str) -> InputError:
        return self.source.error(message, self.parser.CurrentLineNumber)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self.error(f"XML entities, such as {cited(name)}, are not supported; write their text in place")

    def hand_to(self, opened: Callable[[str, Attributes], None], closed: Callable[[str], None]) -> None:
        """Which functions are called where an element opens and closes."""
        self.parser.StartElementHandler, self.parser.EndElementHandler = opened, closed

    def parse(self) -> None:
        text = pieces(self.source)
        head = next(text)
        while head.isspace():
            head += next(text, "<")
        if declaration := re.match(r"\s*<\?xml\s[^>]*>", head):
            head = "\n" * declaration[0].count("\n") + head[declaration.end() :]
        try:
            self.parser.Parse(_STANDALONE + head)
            for piece in text:
                self.parser.Parse(piece)
            self.parser.Parse("", True)  # noqa: FBT003 (the end, and expat takes no keyword)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code).replace("no element found", "it ends too early")
            raise self.source.error(f"the XML is not well formed: {cause}", error.lineno) from None


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: Attributes
    file: str
    line: int
    children: list["Element"] = field(default_factory=list, repr=False)
    text: str = ""  # after its last child

    def error(self, message: str) -> InputError:
        return InputError(message, self.file, self.line)

    def __getitem__(self, attribute: str) -> str:
        if not (value := self.attributes.get(attribute, "").strip()):
            raise self.error(f"<{self.tag}> needs the attribute `{attribute}`")
        return value

    def truth(self, attribute: str) -> bool:
        if (value := self[attribute]) not in ("true", "false", "1", "0"):
            raise self.error(f"expected true or false, but found {cited(value)}")
        return value in ("true", "1")

    def require_arguments(self, least: int, most: int | None) -> None:
        found = len(self.children)
        if found < least or (most is not None and found > most):
            wanted = f"{'at least ' * (most is None)}{least} argument{'s' * (least != 1)}"
            raise self.error(f"<{self.tag}> takes {wanted}, but has {found}")


def elements(document: Document, tag: str, attributes: Attributes, prose: str) -> Element:
    """The root, which has just opened. It fills as the document is parsed. Only the tag `prose` may hold text."""
    path: list[Element] = []

    def take_text() -> None:
        text = " ".join("".join(document.text).split())
        document.text.clear()
        if text and path[-1].tag != prose:
            raise path[-1].error(f"<{path[-1].tag}> holds the text {cited(text)}, where only elements can be")
        path[-1].text = text

    def element(tag: str, attributes: Attributes) -> Element:
        return Element(tag, attributes, document.source.name, document.parser.CurrentLineNumber)

    def opened(tag: str, attributes: Attributes) -> None:
        take_text()
        path.append(element(tag, attributes))
        path[-2].children.append(path[-1])

    def closed(_: str) -> None:
        take_text()
        path.pop()

    path.append(element(tag, attributes))
    document.hand_to(opened, closed)
    return path[0]
