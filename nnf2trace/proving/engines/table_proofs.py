"""Dynamic programming as a MICE proof, as in Section 4 of Fichte, Hecher and Roland.

A bag's rows are models of its own clauses. Joins with its children's claims give the counts of its
subtree, and compositions forget the variables that the parent lacks. Rows with a count of 0 are
claimed too, so that the refutation needs the bag's own clauses only.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nnf2trace.core.numbers import digits
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.proving.engines.bags import Bag, Rows, Table, Values, satisfying, summed, weighed
from nnf2trace.proving.native._search import LineWriter, Mice


class _Subtree(NamedTuple):
    name: int
    variables: list[int]
    clauses: list[int]
    table: Table
    weights: Values  # of the table's rows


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


def _every_row(bag: Bag, rows: Rows, counts: Values) -> Table:
    found = summed(rows, counts, bag.variables, bag.separator)
    size = 1 << len(bag.separator)
    table = Table(bag.separator, np.arange(size), np.zeros(size, object))
    table.counts[found.rows] = found.counts
    return table


def prove_tables(
    bags: Sequence[Bag],
    part: int,
    sink: Mice,
    out: LineWriter,
    weights: IntegerWeights,
    filled: set[Bag],
    clock: Clock,
) -> tuple[int, int]:
    """The models of the walk's part of that name, and their weight."""

    def define(variables: list[int], clauses: list[int], is_part: bool) -> int:
        name = sink.component(part) if is_part else sink.new_component()
        out.lists(f"d {name}", variables, clauses)
        return name

    subtrees: dict[Bag, _Subtree] = {}
    for bag in bags:
        clock.tick()
        below = [subtrees.pop(child) for child in bag.children]
        *prefixes, rows = _prefixes(bag)
        cubes, counts = _spelled(rows, bag.variables), np.ones(len(rows), object)
        values = weighed(rows, counts, bag.variables, bag, weights)
        variables, clauses = bag.variables, sorted(bag.clauses)
        name = own = define(variables, clauses, len(bags) == 1)
        out.text("".join([f"m {own} 1{cube}" for cube in cubes]))
        if below:
            variables = sorted(set(variables).union(*(child.variables for child in below)))
            clauses = sorted([*clauses, *(number for child in below for number in child.clauses)])
            name = define(variables, clauses, bag is bags[-1])
            out.text("".join([f"jc {child} {name} 0\n" for child in [own, *(child.name for child in below)]]))
            for child in below:
                places = child.table.look_up(rows, bag.variables)[0]
                counts = counts * child.table.counts[places]
                values = values * child.weights[places] if weights.of else counts
            out.text(
                "".join(
                    [f"j {name} {digits(count)}{cube}" for count, cube in zip(counts, cubes, strict=True)]
                )
            )
        proof = sink.new_refutation()
        out.text(f"xp {proof} 0\n")
        for k in range(len(prefixes) - 1, 0, -1):
            out.text("".join([f"xs {proof}{step}" for step in _spelled(prefixes[k], bag.variables[:k], -1)]))
        out.lists(f"xf {proof} {name}", bag.variables, ())
        table = _every_row(bag, rows, counts)
        sums = zip(table.counts, _spelled(table.rows, bag.separator), strict=True)
        out.text("".join([f"a {name} {proof} {digits(count)}{cube}" for count, cube in sums]))
        weighted = _every_row(bag, rows, values) if weights.of else table
        subtrees[bag] = _Subtree(name, variables, clauses, table, weighted.counts)
        filled.add(bag)
    return table.counts[0], weighted.counts[0]
