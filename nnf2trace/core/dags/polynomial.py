"""A decomposable circuit's value if each variable's two weights add up to 1, modulo a random prime.

That is a multilinear polynomial, which tells how often the circuit counts each assignment, and nothing else. Two
different ones seldom agree at a random point: this is Bryant's test, from the notes on validated model counting.
The prime is random too, since a circuit can count an assignment as often as any one prime says.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from random import SystemRandom
from typing import NamedTuple

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.native import _form
from nnf2trace.core.runtime.clock import Clock

DOUBT = 1e-30  # the most that a test leaves

_BITS = 63
_PRIMES = 2**56  # there are more of that many bits
_BASES = (
    2,
    3,
    5,
    7,
    11,
    13,
    17,
    19,
    23,
    29,
    31,
    37,
)  # with these, Miller and Rabin's test is exact up to 2^64


class Point(NamedTuple):
    prime: int
    coordinates: dict[int, int]  # by variable

    def under(self, literals: Sequence[int]) -> "Point":
        return Point(self.prime, self.coordinates | {abs(x): int(x > 0) for x in literals})


class Points:
    """So many random points that two different polynomials of these DAGs agree at all with less than DOUBT."""

    def __init__(self, *dags: Dag, ignored: frozenset[int] = frozenset()) -> None:
        literals = set(chain.from_iterable(own for dag in dags for own in (dag.flat.literals, dag.flat.own)))
        self.variables = sorted(x for x in set(map(abs, literals)) if x not in ignored)
        # A polynomial's degree is at most its variables, and a count has fewer prime factors than there are arcs.
        each = (1 + len(self.variables) + sum(len(dag.flat.children) for dag in dags)) / _PRIMES
        self._number = math.floor(math.log(DOUBT) / math.log(each)) + 1
        self.doubt = each**self._number

    def __iter__(self) -> Iterator[Point]:
        random = SystemRandom()
        for _ in range(self._number):
            while not _is_prime(prime := random.getrandbits(_BITS) | 1 << _BITS - 1 | 1):
                pass
            yield Point(prime, {x: random.randrange(prime) for x in self.variables})


def _is_prime(odd: int) -> bool:
    twos = ((odd - 1) & (1 - odd)).bit_length() - 1
    part = (odd - 1) >> twos
    return all(
        pow(base, part, odd) == 1 or any(pow(base, part << k, odd) == odd - 1 for k in range(twos))
        for base in _BASES
    )


class Polynomial:
    """Of a complete DAG and its form, which shows that it is decomposable.

    A variable that a point leaves out is summed over. The other variables must define it.
    """

    def __init__(self, dag: Dag, form: _form.NormalForm, variables: int, clock: Clock) -> None:
        self.dag = dag
        self._form, self._clock = form, clock
        self._native = None if dag.has_kernels else _form.Polynomial(dag.flat, variables, clock.tick)

    def at(self, point: Point) -> int:
        prime, coordinates = point
        if self._native:
            return self._native.at(list(coordinates), list(coordinates.values()), prime)
        from nnf2trace.core.dags.evaluation import Evaluation

        weights = coordinates | {-x: 1 - weight for x, weight in coordinates.items()}
        return Evaluation(self.dag, len(coordinates), weights, self._clock, lambda x: x % prime).total

    def model(self, fixed: Sequence[int]) -> list[int]:
        """From the root down, a cube of models. The last point had these literals `fixed`, and a value above 0."""
        if self._native:
            return self._native.model()
        from nnf2trace.core.dags.models import some_model

        return list(some_model(self._form, fixed).values())

    def unpartitioned(self) -> list[int]:
        """The disjunctions that are no decisions, less those whose primes are a partition, as an SDD's are."""
        left: set[int] = set()
        for point in Points(self.dag):
            self.at(point)
            undecided = self._form.undecided
            left.update(self._native.unpartitioned(undecided) if self._native else undecided)
        return sorted(left)
