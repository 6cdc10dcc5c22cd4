"""The claims of a standard MICE trace, each above its premises."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

from nnf2trace.checking.extraction import Step
from nnf2trace.drawing import sketch, words
from nnf2trace.drawing.sketch import Link, Shape

_COLOURS = {"model": "#cdeccd", "composition": "#ffffff", "join": "#d6e6fa", "extension": "#ffe9b0"}
_MEANINGS = {
    "model": "model: the assumption is total, and satisfies the component",
    "composition": "composition: a sum over cases",
    "join": "join: a product over independent components",
    "extension": "extension: the count of a smaller component",
}


def dot(root: Hashable, derivation: Callable[[Any], Step[Any]], names: Mapping[int, str], most: int) -> str:
    def shape(claim: Hashable) -> Shape:
        step = derivation(claim)
        assumed = words.literals(sorted(step.assumption, key=abs), names)
        stated = words.lines(f"C{step.component} = {words.number(step.models)}", assumed)
        style = {"shape": "box", "style": "rounded,filled", "fillcolor": _COLOURS[step.rule]}
        return Shape(
            f"{step.rule}\n{stated}", style, list(map(Link, step.premises)), stated, [_MEANINGS[step.rule]]
        )

    whole = derivation(root)
    example = f"C{whole.component} = {words.number(whole.models)}"
    meaning = (
        f"{example}: the count of component {whole.component}. Literals below a count are assumed for it"
    )
    return sketch.dot([root], shape, f"MICE trace\n{meaning}", most)
