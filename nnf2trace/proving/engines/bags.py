"""A formula laid out on a tree decomposition, and the tables of its bags.

A table holds only the rows that can matter. A row is an integer with a bit for each of the bag's variables.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nnf2trace.core.errors import OutOfMemory
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.proving.native._search import Graph
from nnf2trace.proving.search.decomposition import centroid, decompose
from nnf2trace.proving.strategies import Strategy

Rows = NDArray[np.int64]
Values = NDArray[Any]  # Python ints, so that no count overflows

_ROW_BYTES = 150  # a row, its count, and their copies while a table is made


@dataclass(eq=False)
class Bag:
    variables: list[int]
    separator: list[int] = field(default_factory=list)  # those that its parent has too
    children: list["Bag"] = field(default_factory=list)
    clauses: dict[int, list[int]] = field(default_factory=dict)  # by number


class Table(NamedTuple):
    """The counts below a bag for the assignments of its separator, in order of their rows."""

    variables: list[int]
    rows: Rows
    counts: Values

    def look_up(self, rows: Rows, variables: Sequence[int]) -> tuple[Rows, NDArray[np.bool_]]:
        """For rows over more variables: where each is in this table, and whether it is there at all."""
        keys = projected(rows, variables, self.variables)
        if not len(self.rows):
            return keys, np.zeros(len(keys), bool)
        places = np.minimum(np.searchsorted(self.rows, keys), len(self.rows) - 1)
        return places, self.rows[places] == keys


def projected(rows: Rows, variables: Sequence[int], onto: Sequence[int]) -> Rows:
    moves: dict[int, int] = {}  # bits that move by the same distance move together
    for bit, x in enumerate(onto):
        distance = variables.index(x) - bit
        moves[distance] = moves.get(distance, 0) | 1 << bit
    keys = np.zeros(len(rows), np.int64)
    for distance, bits in moves.items():
        keys |= (rows >> distance if distance >= 0 else rows << -distance) & bits
    return keys


def satisfying(rows: Rows, variables: Sequence[int], clauses: Sequence[Sequence[int]]) -> NDArray[np.bool_]:
    keep = np.ones(len(rows), bool)
    for clause in clauses:
        bits = [1 << variables.index(abs(literal)) for literal in clause]
        keep &= (rows & sum(bits)) != sum(
            bit for bit, literal in zip(bits, clause, strict=True) if literal < 0
        )
    return keep


def weighed(
    rows: Rows, counts: Values, variables: Sequence[int], bag: Bag, weights: IntegerWeights
) -> Values:
    """A variable's weights come in at the bag that forgets it."""
    for bit, x in enumerate(variables):
        if x in weights.of and x not in bag.separator:
            counts = counts * np.array([weights.of[-x], weights.of[x]], object)[rows >> bit & 1]
    return counts


def summed(rows: Rows, counts: Values, variables: Sequence[int], separator: list[int]) -> Table:
    keys = projected(rows, variables, separator)
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return Table(separator, distinct, np.add.reduceat(counts[order], starts) if len(keys) else counts)


def _refuse_width(width: int, allowed: int | None, *, exactly: bool) -> None:
    memory = allowed or os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    widest = (memory // _ROW_BYTES).bit_length() - 2
    if width > widest:
        raise OutOfMemory(
            f"the tree decomposition has width {'' if exactly else 'at least '}{width}, and the "
            f"memory at hand holds tables up to width {widest}; use --engine search"
        )


def lay_out(clauses: dict[int, list[int]], memory: int | None, clock: Clock) -> list[Bag]:
    """The bags of a connected set of clauses, children first. None is a subset of its neighbour."""
    _refuse_width(max(map(len, clauses.values())) - 1, memory, exactly=False)
    scopes = {number: set(map(abs, clause)) for number, clause in clauses.items()}
    used = sorted(set().union(*scopes.values()))
    place = {x: i for i, x in enumerate(used)}
    edges = {(place[a], place[b]) for scope in scopes.values() for a, b in combinations(sorted(scope), 2)}
    decomposition = decompose(Graph(len(used), sorted(edges)), used, Strategy.decomposing, clock)
    if decomposition is None:
        raise OutOfMemory("the formula is far too wide for tables; use --engine search")
    _refuse_width(decomposition.tree.width, memory, exactly=True)
    tree = decomposition.forest()
    bags: list[Bag] = []
    merged: dict[int, Bag] = {}
    for own, parent in tree.tree(centroid(tree.tree(0))).items():
        variables = tree.bags[own]
        above = None if parent is None else merged[parent]
        shared = sorted(set(variables).intersection(above.variables)) if above else []
        if above and len(shared) == min(len(variables), len(above.variables)):
            above.variables = max(above.variables, sorted(variables), key=len)
            merged[own] = above
            continue
        bags.append(Bag(sorted(variables), shared))
        merged[own] = bags[-1]
        if above:
            above.children.append(bags[-1])
    # The topmost bag of a clause's lowest variable has them all.
    top = {x: i for i, bag in reversed(list(enumerate(bags))) for x in bag.variables}
    for number, scope in scopes.items():
        bags[max(top[x] for x in scope)].clauses[number] = clauses[number]
    return bags[::-1]
