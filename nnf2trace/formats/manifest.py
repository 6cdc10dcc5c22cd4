"""The manifest of a sharded proof: a cube for each shard. See docs/reference/formats.md."""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nnf2trace.core.formula import Formula, Literals
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source, decode

NAME = "manifest"
VERSION = 1


class Shard(NamedTuple):
    """The file proves the count of the formula with the cube's literals appended as unit clauses."""

    file: str
    cube: Literals
    line: int | None = None


def read(source: Source) -> tuple[str, list[Shard]]:
    """The formula's fingerprint, and the shards."""
    fingerprint, shards = None, []
    for rule, line, *values in grammar("manifest").rows(source):
        if rule == "header":
            if values[0] != VERSION:
                raise source.error(f"this is version {values[0]} of the manifest; upgrade nnf2trace", line)
            fingerprint = decode(values[1])
        elif rule == "shard":
            if not re.fullmatch(rb"\w[\w.+-]*", values[0]):
                raise source.error("a shard must be a plain file name, beside the manifest", line)
            if values[0].lower() == NAME.encode():
                raise source.error("a shard cannot have the manifest's own name", line)
            shards.append(Shard(os.fsdecode(values[0]), values[1], line))
    if fingerprint is None:
        raise source.error("the header `p shards VERSION FINGERPRINT` is missing")
    return fingerprint, shards


def lines(formula: Formula, shards: Sequence[Shard]) -> Iterator[str]:
    yield f"p shards {VERSION} {formula.fingerprint(with_weights=False)}"
    for shard in shards:
        yield " ".join(map(str, ["shard", shard.file, *shard.cube, 0]))
