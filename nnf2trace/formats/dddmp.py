"""The text mode of DDDMP, in which CUDD and OxiDD write BDDs.

A variable has an id, a level, perhaps a name and an auxiliary id, and in the nodes an index: its rank by level among
the variables that the BDD depends on. Those are its support, which the header lists in the order of their ids.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from nnf2trace.core import limits
from nnf2trace.core.dags.dag import Dag, Labels
from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.formats.characters import legible
from nnf2trace.formats.flat_reader import failing, feed, require_stated
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.native._dag import BddReader
from nnf2trace.formats.source import Source, decode

_NODES = re.compile(rb"(?m)^[ \t\f\v\x1a]*\.nodes[ \t\f\v\x1a]*\n")
_VERSIONS = (b"DDDMP-1.0", b"DDDMP-2.0", b"DDDMP-3.0")
_REQUIRED = ("version", "nnodes", "nvars", "nsuppvars", "ids", "permids", "nroots", "rootids")
_INFOS = ("ids", "permids", "auxids", "names", None)  # what the nodes' extra field is, by `.varinfo`


def read(source: Source) -> Dag:
    header = _Header(source)
    body = header.read()
    root, ids, levels = header.root(), header.listed("ids"), header.listed("permids")
    by_index = sorted(range(len(ids)), key=levels.__getitem__)
    reader = BddReader(grammar("dddmp").rules, failing(source), [ids[place] + 1 for place in by_index])
    feed(reader, body, source, "dddmp")
    require_stated(source, len(reader), header.values["nnodes"], header.lines["nnodes"])
    if not reader.end_line:
        raise source.error("the line `.end` is missing; is the file cut short?")
    if root not in reader:
        raise source.error(f"the root, node {abs(root)}, is not defined", header.lines["rootids"])
    infos = {place: reader.info(index) for index, place in enumerate(by_index)}
    names = header.names({place: info for place, info in infos.items() if info[1]})
    labels = Labels({ids[place] + 1: name for place, name in names.items()}, header.declared_names())
    return Dag.of_arrays(FlatDag(*reader.flatten(root)), "dddmp", header.values["nvars"], source.name, labels)


class _Header:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.values: dict[str, Any] = {}
        self.lines: dict[str, int] = {}

    def read(self) -> Iterator[tuple[int, bytes]]:
        """Returns the blocks after it."""
        blocks = self.source.blocks()
        for line, block in blocks:
            found = _NODES.search(block)
            head = block[: found.start()] if found else block
            for rule, at, *values in grammar("dddmp").scan(head, line, self.source.name):
                self._take(rule, at, values[0] if values else b"")
            if found:
                line += head.count(b"\n")
                for rule in _REQUIRED:
                    if rule not in self.values:
                        raise self.source.error(f"the header has no line `{_keyword(rule)}`", line)
                return chain([(line + 1, block[found.end() :])], blocks)
        raise self.source.error("the line `.nodes` is missing; is the file cut short?")

    def _take(self, rule: str, line: int, value: Any) -> None:
        rule = rule.removeprefix("no_")
        if rule in ("remark", "empty_remark"):
            return
        if objection := self._objection(rule, value):
            raise self.source.error(objection, line)
        self.values[rule] = list(map(_name, value.split())) if rule.endswith("names") else value
        self.lines[rule] = line

    def _objection(self, rule: str, value: Any) -> str | None:
        if rule in self.lines:
            return f"`{_keyword(rule)}` is already on line {self.lines[rule]}"
        match rule:
            case "node" | "end":
                return "the line `.nodes` is missing before this one"
            case "add":
                return "this is an ADD, whose leaves are numbers; dump a BDD"
            case "mode" if value == b"B":
                return "this is DDDMP's binary mode; dump the BDD in text mode"
            case "mode" if value != b"A":
                return "the mode must be A, for text"
            case "version" if value not in _VERSIONS:
                return "the version must be DDDMP-1.0, DDDMP-2.0 or DDDMP-3.0"
            case "varinfo" if value >= len(_INFOS):
                return f"`.varinfo` must be from 0 to {len(_INFOS) - 1}"
            case "nvars" if value > limits.VARIABLES:
                return f"{value} is past the limit on variables, {limits.VARIABLES:,}"
            case "ids" | "permids" if len(set(value)) < len(value):
                return f"`.{rule}` lists a number twice"
        return None

    def listed(self, rule: str, length: str = "nsuppvars") -> Sequence[Any]:
        """The items of a line, of which another line states how many there are."""
        items: Sequence[Any] = self.values[rule]
        stated, line = self.values[length], self.lines[rule]
        if len(items) != stated:
            hint = "; a name cannot hold a blank" * (rule.endswith("names") and len(items) > stated)
            raise self.source.error(f"`.{rule}` lists {len(items)}, and `.{length}` is {stated}{hint}", line)
        if rule in ("ids", "permids") and max(items, default=-1) >= self.values["nvars"]:
            raise self.source.error(f"`.{rule}` lists {max(items)}, which is not below `.nvars`", line)
        return items

    def root(self) -> int:
        roots = set[int](self.listed("rootids", "nroots"))
        if len(roots) != 1:
            cause = f"the file has {len(roots)} roots, and a formula has one BDD; dump only that root"
            raise self.source.error(cause, self.lines["rootids"])
        return roots.pop()

    def declared_names(self) -> tuple[str, ...]:
        return tuple(self.values.get("orderedvarnames") or self.values.get("varnames") or ())

    def names(self, infos: dict[int, tuple[bytes, int]]) -> dict[int, str]:
        """By place in the support. The header and the nodes say some things twice, and must then agree."""
        claims = list(self._stated_names())
        info = _INFOS[self.values.get("varinfo", -1)]
        if info == "names" and claims and all(word.isdigit() for word, _ in infos.values()):
            is_named_so = any(name.isdigit() for _, name, _ in claims)
            info = "names" if is_named_so else "ids"  # one of CUDD's own examples has ids there
        for place, (word, line) in infos.items():
            if info == "names":
                claims.append((place, _name(word), line))
            elif info is None:
                raise self.source.error("the node has five fields, and `.varinfo` announces four", line)
        if info in self.values:
            stated = self.listed(info)
            for place, (word, line) in infos.items():
                if word != b"%d" % stated[place]:
                    raise self.source.error(f"by `.{info}`, the second field should be {stated[place]}", line)
        names: dict[int, str] = {}
        for place, name, line in claims:
            if names.setdefault(place, name) != name:
                cause = (
                    f"the variable with id {self.values['ids'][place]} is {names[place]!a}, and here {name!a}"
                )
                raise self.source.error(cause, line)
        return names

    def _stated_names(self) -> Iterator[tuple[int, str, int]]:
        """Until version 2.0, `.varnames` had the support alone."""
        is_first = self.values["version"] == _VERSIONS[0]
        keys = {"suppvarnames": None, "orderedvarnames": "permids"}
        if is_first or self.values.keys().isdisjoint(keys):  # some converters copy this line from another
            keys["varnames"] = None if is_first else "ids"
        for rule, key in keys.items():
            if rule in self.values:
                names = self.listed(rule, "nvars" if key else "nsuppvars")
                for place, at in enumerate(self.values[key] if key else range(len(names))):
                    yield place, names[at], self.lines[rule]


def _name(word: bytes) -> str:
    """As a formula's names are read."""
    return legible(decode(word))


def _keyword(rule: str) -> str:
    return ".ver" if rule == "version" else f".{rule}"
