"""The side conditions by name, and what a rejection says of each. Both checkers reject through here.

O, C, J and E are the conditions of Figure 1 in Beyersdorff, Hoffmann and Spachmann,
"Proof Complexity of Propositional Model Counting".
"""

from collections.abc import Iterable
from itertools import islice

from nnf2trace.model.errors import WrongProof

MICE = {
    "header": "the trace needs one header, and for this formula it is `p st {} 0`",
    "clause": "clause {} is not the formula's",
    "undefined": "{} is not defined",
    "repeated": "this was already stated on line {}",
    "assumption": "the assumption contradicts itself or leaves the component, at {}",
    "premise": "the premise is missing: component {} has no claim under this assumption",
    "count": "the count should be {}",
    "cycle": "a claim is its own premise, by way of line {}",
    "root": "nothing is claimed of the whole formula",
    "O-1": "the model does not assign variable {}",
    "O-2": "the model does not satisfy clause {}",
    "C-1": "the split variables are not in the component, or lack assumed ones: {}",
    "C-2": "the assumption does not fit the absence statement, at {}",
    "C-3": "the refutation fails: unit propagation does not give the clause `{} 0`",
    "J-0": "the children do not make up the component: they differ in variable {}",
    "J-1": "the children do not make up the component: they differ in clause {}",
    "J-2": "the children share variable {}, which is not assumed",
    "J-3": "a clause crosses the join: clause {} has a variable of the component that its child lacks",
    "E-0": "the premise is about no sub-component: it has another variable, {}",
    "E-1": "the premise is about no sub-component: it has another clause, {}",
    "E-2": "the added variable {} is not assumed",
    "E-4": "the assumption does not satisfy the added clause {}",
    "E-5": "an added literal satisfies the old clause {}",
}

_WORDINGS = MICE
_SHOWN = 12


def broken(condition: str, rule: str, line: int | None, witness: Iterable[object] = ()) -> None:
    shown = [str(item) for item in islice(witness, _SHOWN + 1)]
    text = " ".join(shown[:_SHOWN] + ["..."] * (len(shown) > _SHOWN))
    cause = _WORDINGS[condition].format(text).replace("` 0`", "`0`")
    error = WrongProof(f"{rule}: {cause} [{condition}]", line=line)
    error.condition = condition
    raise error
