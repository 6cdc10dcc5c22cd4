"""How each kind of node looks, in a DAG and in a walk alike."""

from collections.abc import Mapping, Sequence

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.drawing import words
from nnf2trace.drawing.sketch import Link, Shape

_ROUNDED = {"shape": "box", "style": "rounded"}
_DECISION = (
    "rounded box: a decision on a variable; its dashed arc is false, and its solid arc true",
    "literals on an arc hold along it",
)


def filled(colour: str, shape: str = "box") -> dict[str, str]:
    return {"shape": shape, "style": "filled", "fillcolor": colour}


def constant(value: bool) -> Shape:
    return Shape("⊤" if value else "⊥", {"shape": "box"})


def unknown(label: str) -> Shape:
    return Shape(label, filled("#ffe9b0"), legend=["yellow box: a part that nobody has explored"])


def known(label: str, *legend: str) -> Shape:
    return Shape(label, filled("#cdeccd"), legend=["green box: a part that was counted exactly", *legend])


def disjunction(links: Sequence[Link]) -> Shape:
    return Shape("∨", _ROUNDED, links)


def decision(x: int, names: Mapping[int, str], links: Sequence[Link]) -> Shape:
    return Shape(words.variable(x, names), _ROUNDED, links, legend=_DECISION)


def conjunction(links: Sequence[Link]) -> Shape:
    legend = ["∧d: a conjunction of parts that share no variable, so that their counts multiply"]
    return Shape("∧d", filled("#d6e6fa"), links, legend=legend)


def kernel(links: Sequence[Link]) -> Shape:
    legend = ["∧k: a kernel, which is a core and equivalences that fix the other variables"]
    return Shape("∧k", filled("#e2cdf5"), links, legend=legend)


def equivalences(pairs: Sequence[Equivalence], names: Mapping[int, str]) -> Shape:
    return Shape(words.listed([words.equivalence(x, y, names) for x, y in pairs]), filled("#f3e9fb", "note"))
