"""Dynamic programming as a MICE proof, as in Section 4 of Fichte, Hecher and Roland.

A bag's rows are models of its own clauses. Joins with its children's claims give the counts of its
subtree, and compositions forget the variables that the parent lacks. Rows with a count of 0 are
claimed too, so that the refutation needs the bag's own clauses only.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nnf2trace.engines.bags import Bag, Rows, Table, satisfying, summed
from nnf2trace.model.numbers import digits
from nnf2trace.proofs.mice import Mice
from nnf2trace.runtime.clock import Clock
from nnf2trace.search.sink import Claim


class _Subtree(NamedTuple):
    name: int
    variables: list[int]
    clauses: list[int]
    table: Table


def _spelled(rows: Rows, variables: Sequence[int], sign: int = 1) -> list[str]:
    """Each row's literals, with the 0 that ends them."""
    texts = np.full(len(rows), "", object)
    for bit, x in enumerate(variables):
        texts += np.array([f" {-sign * x}", f" {sign * x}"], object)[rows >> bit & 1]
    return [f"{text} 0\n" for text in texts]


def _prefixes(bag: Bag) -> list[Rows]:
    """For each k, the assignments of the first k variables that falsify none of the bag's clauses."""
    levels = [np.zeros(1, np.int64)]
    for bit, x in enumerate(bag.variables):
        rows = np.concatenate([levels[-1], levels[-1] | 1 << bit])
        ready = [clause for clause in bag.clauses.values() if max(map(abs, clause)) == x]
        levels.append(rows[satisfying(rows, bag.variables, ready)])
    return levels


def prove_tables(sink: Mice, bags: Sequence[Bag], clock: Clock) -> Claim:
    out = sink.out

    def define(variables: list[int], clauses: list[int]) -> int:
        name = next(sink.names)
        out.lists(f"d {name}", variables, clauses)
        return name

    subtrees: dict[Bag, _Subtree] = {}
    for bag in bags:
        clock.tick()
        below = [subtrees.pop(child) for child in bag.children]
        *prefixes, rows = _prefixes(bag)
        cubes, counts = _spelled(rows, bag.variables), np.ones(len(rows), object)
        variables, clauses = bag.variables, sorted(bag.clauses)
        name = own = define(variables, clauses)
        out.text("".join([f"m {own} 1{cube}" for cube in cubes]))
        if below:
            variables = sorted(set(variables).union(*(child.variables for child in below)))
            clauses = sorted([*clauses, *(number for child in below for number in child.clauses)])
            name = define(variables, clauses)
            out.text("".join([f"jc {child} {name} 0\n" for child in [own, *(child.name for child in below)]]))
            for child in below:
                counts = counts * child.table.counts[child.table.look_up(rows, bag.variables)[0]]
            out.text(
                "".join(
                    [f"j {name} {digits(count)}{cube}" for count, cube in zip(counts, cubes, strict=True)]
                )
            )
        proof = sink.new_proof()
        out.text(f"xp {proof} 0\n")
        for k in range(len(prefixes) - 1, 0, -1):
            out.text("".join([f"xs {proof}{step}" for step in _spelled(prefixes[k], bag.variables[:k], -1)]))
        out.lists(f"xf {proof} {name}", bag.variables, ())
        found = summed(rows, counts, bag.variables, bag.separator)
        table = Table(
            bag.separator, np.arange(1 << len(bag.separator)), np.zeros(1 << len(bag.separator), object)
        )
        table.counts[found.rows] = found.counts
        sums = zip(table.counts, _spelled(table.rows, bag.separator), strict=True)
        out.text("".join([f"a {name} {proof} {digits(count)}{cube}" for count, cube in sums]))
        subtrees[bag] = _Subtree(name, variables, clauses, table)
    return table.counts[0], table.counts[0], name
