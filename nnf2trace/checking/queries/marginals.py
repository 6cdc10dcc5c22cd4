"""Each variable's marginal, from the circuit's derivatives, as in Darwiche's differential approach to inference.

A variable's *bias* is the weight of the models in which it is true, less that of the others. Where it is free, the
two cancel, so only the literals of terms and kernels add to it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from nnf2trace.checking.native._query import Backward
from nnf2trace.checking.queries.models import Models
from nnf2trace.checking.queries.steps import TRUE
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.dags.nodes import in_pairs
from nnf2trace.core.errors import InputError
from nnf2trace.core.results import Marginals, naming
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import is_positive


def marginals(proofs: Iterable[Models], wanted: Sequence[int], clock: Clock) -> Marginals:
    """Each from the first of the proofs that tells its variable. Raises InputError if none does."""
    found: dict[int, Value] = {}
    constant: dict[int, bool] = {}
    for models in proofs:
        with clock.stage("weighing"):
            told = [x for x in wanted if x not in found and models.tells(x)]
            _weigh(models, told, found, constant, clock)
        if len(found) == len(wanted):
            return Marginals(
                **vars(models.count(clock)),
                **naming(models.formula, wanted),
                marginals={x: found[x] for x in wanted},
                core=tuple([x for x in wanted if constant.get(x) is True]),
                dead=tuple([x for x in wanted if constant.get(x) is False]),
            )
    lost = [x for x in wanted if x not in found]
    raise InputError(
        f"the proof eliminates {len(lost):,} of the variables, such as {lost[0]}, and so has no marginals for them; "
        "ask for others with --only, or leave the proof out, and add --keep to get one that has them",
        models.file,
    )


def _weigh(
    models: Models, variables: list[int], found: dict[int, Value], constant: dict[int, bool], clock: Clock
) -> None:
    """Adds each variable's marginal, and its value if that is the same in all models."""
    total, bias = models.total(clock), biases(models, clock)

    @cache
    def marginal(bias: int) -> Value:
        clock.tick()
        return models.unscaled(total + bias, models.doublings + 1)

    # Weights that are 0, or that cancel, do not tell which models there are.
    plain = models if is_positive(models.formula) else models.unweighted()
    plain_bias = bias if plain is models else biases(plain, clock)
    always, never = plain.total(clock), -plain.total(clock)
    for x in variables:
        image = models.steps.image(x)
        found[x] = marginal(_signed(image, bias[abs(image)]))
        if (own := _signed(image, plain_bias[abs(image)])) in (always, never):
            constant[x] = own != never


def biases(models: Models, clock: Clock) -> defaultdict[int, int]:
    """By variable of the circuit. It takes one pass, and for each kernel one more over its core."""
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
    bias = below(circuit.root)
    bias[TRUE] = models.total(clock)
    return bias


def _signed(literal: int, value: int) -> int:
    return value if literal > 0 else -value
