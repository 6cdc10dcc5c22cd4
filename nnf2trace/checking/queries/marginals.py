"""Each variable's marginal, from the circuit's derivatives, as in Darwiche's differential approach to inference.

A variable's *bias* is the weight of the models in which it is true, less that of the others. Where it is free, the
two cancel, so only the literals of terms and kernels add to it.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from nnf2trace.checking.native._query import Backward
from nnf2trace.checking.queries.models import Models
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.dags.nodes import in_pairs
from nnf2trace.core.results import Marginals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import is_positive


def marginals(models: Models, wanted: Sequence[int], clock: Clock) -> Marginals:
    with clock.stage("weighing"):
        return _marginals(models, wanted, clock)


def _marginals(models: Models, wanted: Sequence[int], clock: Clock) -> Marginals:
    formula = models.formula
    total, bias = models.total(clock), biases(models, clock)

    @cache
    def marginal(bias: int) -> Value:
        clock.tick()
        return models.unscaled(total + bias, models.doublings + 1)

    # Weights that are 0, or that cancel, do not tell which models there are.
    plain = models if is_positive(formula) else models.unweighted()
    plain_bias = bias if plain is models else biases(plain, clock)
    always, never = plain.total(clock), -plain.total(clock)
    return Marginals(
        **vars(models.count(clock)),
        marginals={x: marginal(bias[x]) for x in wanted},
        names=models.names,
        core=tuple([x for x in wanted if plain_bias[x] == always != 0]),
        dead=tuple([x for x in wanted if plain_bias[x] == never]),
    )


def biases(models: Models, clock: Clock) -> defaultdict[int, int]:
    """One pass, and for each kernel one more over its core."""
    circuit = models.circuit
    backward = Backward(circuit, models.values(clock), models.one)
    replaced: dict[int, list[tuple[int, int]]] = {}  # by kernel: its literals, each with its bias there

    def below(root: int) -> defaultdict[int, int]:
        clock.tick()
        flows, kernels = backward.run(root, clock.tick)
        bias = defaultdict[int, int](int)
        for literal, flow in flows.items():
            bias[abs(literal)] += _signed(literal, flow)
        for kernel, derivative in kernels.items():
            for literal, own in replaced[kernel]:
                bias[abs(literal)] += _signed(literal, derivative * own)
        return bias

    for kernel in circuit.kernels():
        _, core, _, pairs = circuit.gate(kernel)
        inside = below(core)
        replaced[kernel] = [(y, _signed(x, inside[abs(x)])) for x, y in in_pairs(pairs)]
    return below(circuit.root)


def _signed(literal: int, value: int) -> int:
    return value if literal > 0 else -value
