"""The side conditions by name, and what a rejection says of each. Both checkers reject through here.

O, C, J and E are the conditions of Figure 1 in Beyersdorff, Hoffmann and Spachmann,
"Proof Complexity of Propositional Model Counting".
"""

from collections.abc import Iterable
from itertools import islice

from nnf2trace.runtime.errors import WrongProof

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

MICE_PLUS = {
    "formula": "the trace is of another formula; this one has variables and clauses {}",
    "order": "this is out of place, where the trace needs {}",
    "undefined": MICE["undefined"],
    "bounds": "the bounds should be {}",
    "L-1": "lemmas are numbered in turn, so this one should be {}",
    "L-2": "the lemma does not follow: its hints stop at {}",
    "B-1": "clause {} is not unit under the path",
    "B-2": "the implied literal {} is not of this component",
    "B-3": "variable {} is in a clause, but in none of the branch's parts",
    "Z-1": "the path does not falsify clause {}",
    "P-1": "variable {} is not among those that the branch has left",
    "R-1": "component {} is not closed yet",
    "R-2": "component {} was retracted, since a join around it has a lower bound of 0",
    "R-3": "the variables of component {} are not those of some pieces of this branch",
    "R-4": "the clauses of component {} are not those of this part",
    "K-1": "the kernel needs two clauses for each pair of a variable and a literal",
    "K-2": "variable {} of the equivalences is not of this component",
    "K-3": "the equivalences are not prime: variable {} is replaced, and occurs again",
    "K-4": "clause {} does not show its direction of the equivalence",
    "U-1": "the witness does not assign exactly the component's variables",
    "U-2": "the witness leaves a clause of the component unsatisfied",
}

POG = {
    "clause": MICE["clause"],
    "undefined": MICE["undefined"],
    "N-1": "clause numbers must rise, and {} is taken",
    "N-2": "the clause does not follow: its hints stop at {}",
    "N-3": "hint {} is not structural, and only definitions may show this",
    "N-4": "variable {} is not new",
    "N-5": "the product's arguments both depend on variable {}",
    "N-6": "clause {} defines an operation, and goes only with it",
    "N-7": "clause {} still uses the operation",
    "F-1": "it does not hold {} at the end",
    "F-2": "it deletes input clauses, so it may not drop other clauses without hints",
    "F-3": "it deletes input clauses, but clause {} is left, and propagation from the root does not give it",
    "F-4": "the graph does not imply input clause {}",
}

SHARDS = {
    "S-0": "it was written for another formula",
    "S-1": "the cube repeats a variable, or has one that the formula lacks",
    "S-2": "the cube overlaps the one on line {}",
    "S-3": "the cubes leave some assignments out",
}

_WORDINGS = MICE | MICE_PLUS | POG | SHARDS
_SHOWN = 12


def broken(condition: str, rule: str, line: int | None, witness: Iterable[object] = ()) -> None:
    shown = [str(item) for item in islice(witness, _SHOWN + 1)]
    text = " ".join(shown[:_SHOWN] + ["..."] * (len(shown) > _SHOWN))
    cause = _WORDINGS[condition].format(text).replace("` 0`", "`0`")
    error = WrongProof(f"{rule}: {cause} [{condition}]", line=line)
    error.condition = condition
    raise error
