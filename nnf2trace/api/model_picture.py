"""The picture of a model, with such numbers as can be certified in time."""

from contextlib import suppress
from dataclasses import replace

from nnf2trace.api.certify import certify
from nnf2trace.api.formulas import Shown, read_formula
from nnf2trace.api.marginals import marginals
from nnf2trace.core.errors import InputError, OutOfTime
from nnf2trace.core.notices import notify
from nnf2trace.core.numbers import real
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.drawing import fault_tree, feature_model
from nnf2trace.formats.models.fault_tree import FaultTree
from nnf2trace.formats.models.feature_model import FeatureModel
from nnf2trace.formats.models.reading import Model

_SECONDS = 60  # for the proofs, if there is no timeout
_SHARE = 0.7  # of a timeout; the rest is for the layout
_TOO_SHORT = 0.01  # seconds, for any proof


def of_model(model: Model, show: Shown | None, most: int, clock: Clock, *, unweighted: bool) -> str:
    deadline = clock.deadline
    proving = deadline.part(_SHARE * deadline.left if deadline.is_set else _SECONDS)
    if isinstance(model, FeatureModel):
        return _of_features(model, show, most, clock, proving)
    if show is not None:
        raise InputError("the picture of a fault tree cannot be projected; leave out --show", model.file)
    if unweighted:
        return fault_tree.dot(replace(model, probabilities={}), fault_tree.places(model, most), {})
    return _of_tree(model, most, clock, proving)


def _of_features(model: FeatureModel, show: Shown | None, most: int, clock: Clock, proving: Deadline) -> str:
    drawn, formula = feature_model.places(model, most), read_formula(model.formula(clock), show=show)
    names = {place.item.name for place in drawn}
    only = [x for x, name in formula.names.items() if name in names and formula.shows(x)]
    shares = None
    if (seconds := proving.left) > _TOO_SHORT:
        with suppress(OutOfTime), clock.stage("certifying"):
            shares = marginals(formula, only=only, timeout=seconds)
    if shares is None:
        notify("the shares could not be certified in time, so the picture has none; try a longer --timeout")
    return feature_model.dot(model, drawn, shares)


def _of_tree(tree: FaultTree, most: int, clock: Clock, proving: Deadline) -> str:
    """Each gate has a proof of its own. The top may take half of the time, and the others share the rest."""
    drawn, circuit = fault_tree.places(tree, most), tree.circuit
    gates = [
        place.item for place in drawn if place.item in circuit.names and circuit.gates[place.item].inputs
    ]
    gates = list(dict.fromkeys([*gates[:1], *reversed(gates)]))  # the low ones are quick, and leave more time
    found = {}
    for done, gate in enumerate(gates):
        seconds = proving.left / (len(gates) - done if done else min(2, len(gates)))
        if seconds > _TOO_SHORT:
            with suppress(OutOfTime), clock.stage("certifying"):
                count = certify(replace(tree, top=gate).formula(clock), timeout=seconds)
                found[gate] = real(count.lower), min(1, real(count.upper))
    if late := len(gates) - sum(lower == upper for lower, upper in found.values()):
        notify(
            f"time ran out for {late} of the gates, which have only bounds or no number; try a longer --timeout"
        )
    return fault_tree.dot(tree, drawn, found)
