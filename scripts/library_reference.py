"""Prints the manual's page on the library's functions and classes, from their signatures and docstrings.

example: python scripts/library_reference.py > docs/reference/functions.md
"""

import dataclasses
import inspect
import textwrap
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import nnf2trace

OPENING = """# Functions and classes

These are all the names of `nnf2trace`. This page is made from their docstrings. [The library](library.md) explains the
arguments that they share, and a keyword means the same as [the flag](commands.md) of that name.
Leave out `clock`, which serves the package itself. A result's `top` is the top event of a fault tree.
"""
# The other classes' methods serve the package itself.
WITH_METHODS = ("Certified", "Explanation", "Importance", "Marginals", "Picture", "Samples")
OPAQUE = ("Complex", "Dag")


def call(name: str, function: Callable[..., Any]) -> str:
    """Without the types, whose unions are longer than they are helpful."""
    signature = inspect.signature(function)
    plain = [own.replace(annotation=own.empty) for own in signature.parameters.values() if own.name != "self"]
    text = name + str(signature.replace(parameters=plain, return_annotation=signature.empty))
    return "```python\n" + textwrap.fill(text, 100, subsequent_indent="    ") + "\n```"


def described(thing: object) -> list[str]:
    return [inspect.cleandoc(thing.__doc__)] if thing.__doc__ else []


def members(kind: type) -> Iterator[str]:
    base = next((own for own in kind.__mro__[1:] if own.__name__ in nnf2trace.__all__), None)
    if base and base.__name__ != kind.__name__:
        yield f"It is a kind of [`{base.__name__}`](#{anchor(base.__name__)}), with the same attributes."
    inherited = attributes(base) if base else []
    if own := [f"`{name}`" for name in attributes(kind) if name not in inherited]:
        yield textwrap.fill(f"Its {'own ' * bool(base)}attributes are {', '.join(own)}.", 120)
    for name, method in inspect.getmembers(kind, inspect.isfunction) if kind.__name__ in WITH_METHODS else ():
        if not name.startswith("_") and not hasattr(base, name):
            yield from (call(f"{kind.__name__}.{name}", method), *described(method))


def attributes(kind: type) -> list[str]:
    if kind.__name__ in OPAQUE:
        return []
    fields = [own.name for own in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    computed = inspect.getmembers(kind, lambda thing: isinstance(thing, property | cached_property))
    names = [*fields, *getattr(kind, "_fields", ()), *(name for name, _ in computed)]
    return [name for name in dict.fromkeys(names) if not name.startswith("_") and name != "printed"]


def anchor(name: str) -> str:
    return f"class-{name.lower()}"


def paragraphs() -> Iterator[str]:
    things = {name: getattr(nnf2trace, name) for name in nnf2trace.__all__}
    yield OPENING + "\n## Functions"
    for name, thing in things.items():
        if not inspect.isclass(thing):
            yield from (f"### {name}", call(f"nnf2trace.{name}", thing), *described(thing))
    yield "## Classes"
    for name, thing in things.items():
        if inspect.isclass(thing):
            yield from (f"### class {name}", *described(thing), *members(thing))


def page() -> str:
    return "\n\n".join(paragraphs()) + "\n"


if __name__ == "__main__":
    print(page(), end="")
