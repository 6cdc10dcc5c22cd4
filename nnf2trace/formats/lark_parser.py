"""Lark's reading of a grammar, which words every syntax error. A `definition` includes words.lark."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

import lark
from lark.lexer import PatternRE, TerminalDef

from nnf2trace.core import limits
from nnf2trace.core.errors import InputError

_NOT_BLANK = r"[^ \t\r\n\f\v\x1a]"
_MEANINGS = {
    "LITERAL": "a literal",
    "POSITIVE": "a number above 0",
    "NATURAL": "a number from 0 up",
    "INTEGER": "an integer",
    "COUNT": "a count",
    "LABEL": "a node number and a colon",
    "WORD": "a value",
    "TEXT": "a value",
    "COMMENT": "a comment",
    "$END": "the end of the line",
}
_LONG_LINE = 20_000
_HUGE_LINE = 4 * limits.DIGITS


def _whole_words(terminal: TerminalDef) -> None:
    if terminal.name != "BLANKS":
        word = terminal.pattern.to_regexp()
        terminal.pattern = PatternRE(f"(?:{word})(?!{_NOT_BLANK})", raw=terminal.pattern.raw)


@cache
def _parser(definition: str) -> lark.Lark:
    text = f"start: _statement?\n{definition}\n%ignore BLANKS\n"
    return lark.Lark(text, parser="lalr", edit_terminals=_whole_words)


def _value(item: Any) -> object:
    if isinstance(item, lark.Tree):
        return tuple(map(_value, item.children))
    if item.type in ("WORD", "TEXT", "COMMENT"):
        return item.encode("latin-1")
    if item.type == "COUNT":
        if len(item) > limits.DIGITS:
            raise InputError(f"a count is past the limit of {limits.DIGITS:,} digits")
        return str(item)
    number = item.removesuffix(":")
    if len(number) > 11 or abs(int(number)) > limits.IDENTIFIER:
        raise InputError(f"{_quoted(number)} is past the limit of {limits.IDENTIFIER:,} on numbers")
    return int(number)


def _quoted(word: str) -> str:
    return ascii(word if len(word) <= 24 else word[:24] + "...")


def _unexpected(parser: lark.Lark, text: str, error: lark.UnexpectedInput) -> str:
    steps: Any = parser.parse_interactive(text)
    with suppress(lark.UnexpectedInput):
        steps.exhaust_lexer()
    wanted = {_MEANINGS.get(name) or str(parser.get_terminal(name).pattern.raw) for name in steps.accepts()}
    *others, last = sorted(wanted)
    at_end = isinstance(error, lark.UnexpectedToken) and error.token.type == "$END"
    word = None if at_end else re.compile(f"{_NOT_BLANK}+").match(text, error.pos_in_stream or 0)
    found = _quoted(word[0]) if word else _MEANINGS["$END"]
    return f"expected {', '.join(others)}{' or ' if others else ''}{last}, but found {found}"


def rows(definition: str, block: bytes, first_line: int, file: str) -> Iterator[tuple[object, ...]]:
    """The same rows as the native scanner gives."""
    parser = _parser(definition)
    for line, text in enumerate(block.decode("latin-1").split("\n"), first_line):
        try:
            statements: list[Any] = parser.parse(text).children
            found = [(str(rule.data), line, *map(_value, rule.children)) for rule in statements]
        except lark.UnexpectedInput as error:
            raise InputError(_unexpected(parser, text, error), file, line) from None
        except InputError as error:
            raise InputError(error.message, file, line) from None
        yield from found


def explain(definition: str, text: bytes, line: int, file: str) -> InputError:
    # Lark would take minutes on a huge line, and the middle of a long run of numbers is not the fault.
    if _LONG_LINE < len(text) < _HUGE_LINE:
        zeros_in_lists = re.search(r"^\w+: .*\bintegers$", definition, re.MULTILINE)
        number = rb"(?:(?:-?[1-9][0-9]{0,8}%b)[ \t]++)" % (b"|0" if zeros_in_lists else b"")
        text = re.sub(rb"(?<![^ \t])(%b{8})%b++" % (number, number), rb"\1", text)
    try:
        if len(text) < _HUGE_LINE and len(text.split(None, _LONG_LINE)) <= _LONG_LINE:
            list(rows(definition, text, line, file))
    except InputError as error:
        return error
    return InputError("this very long line has a syntax error, or a number past the limits", file, line)
