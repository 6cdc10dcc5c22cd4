"""The side conditions by name, and what a rejection says of each. Both checkers reject through here.

O, C, J and E are the conditions of Figure 1 in Beyersdorff, Hoffmann and Spachmann,
"Proof Complexity of Propositional Model Counting".
"""

from collections.abc import Iterable, Sequence
from itertools import islice

from nnf2trace.core.errors import WrongProof
from nnf2trace.core.numbers import digits, shortened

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
    "version": "this line needs version 2 of mice+",
    "order": "this is out of place, where the trace needs {}",
    "undefined": MICE["undefined"],
    "bounds": "the bounds should be {}",
    "L-1": "lemmas and clauses are numbered in turn, so this one should be {}",
    "L-2": "the clause does not follow: its hints stop at {}",
    "L-3": "there is no lemma {} to forget",
    "X-1": "there is no clause {} in the formula to erase",
    "X-2": "hint {} is not one of the formula's other clauses",
    "T-1": "the pivot's variable {} is shown",
    "T-2": "the clause does not hold the pivot {}",
    "T-3": "the resolvent with clause {} is no tautology, and has no group of hints",
    "T-4": "{} does not start the group of a later clause with the pivot's negation",
    "H-1": "variable {} is not shown",
    "H-2": "variable {} is shown already",
    "H-3": "the two weights of variable {} differ",
    "H-4": "clause {} does not say that the other shown variables define this one",
    "H-5": "clause {} does not show the unit, or its direction of the equivalence",
    "H-6": "both literals are of variable {}",
    "B-1": "clause {} is not unit under the path",
    "B-2": "the implied literal {} is not of this component",
    "B-3": "variable {} is in a clause, but in none of the branch's parts",
    "B-4": "the pivot {} is not of a hidden variable that the branch has left",
    "Z-1": "the path does not falsify clause {}",
    "P-1": "variable {} is not among those that the branch has left",
    "P-2": "the decision's variable {} is hidden",
    "R-1": "component {} is not closed yet, or is forgotten",
    "R-2": "component {} was retracted, since a join around it has a lower bound of 0",
    "R-3": "the variables of component {} are not those of some pieces of this branch",
    "R-4": "the clauses of component {} are not those of this part",
    "R-5": "there is no closed component {} to forget",
    "K-1": "the kernel needs two clauses for each pair of a variable and a literal",
    "K-2": "variable {} of the equivalences is not of this component",
    "K-3": "the equivalences are not prime: variable {} is replaced, and occurs again",
    "K-4": "clause {} does not show its direction of the equivalence",
    "K-5": "the shown variable {} has a hidden representative",
    "K-6": "the two weights of the replaced variable {} differ",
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
    "N-8": "{} is not a literal of a hidden variable",
    "F-1": "it does not hold {} at the end",
    "F-2": "it deletes input clauses, so it may not drop other clauses without hints",
    "F-3": "it deletes input clauses, but clause {} is left, and propagation from the root does not give it",
    "F-4": "the graph does not imply input clause {}",
    "F-5": "the graph has the hidden variable {} outside its Skolem nodes",
}

SHARDS = {
    "S-0": "it was written for another formula, other shown variables or other assumptions",
    "S-1": "the cube repeats a variable, or has one that the formula lacks or hides",
    "S-2": "the cube overlaps the one on line {}",
    "S-3": "the cubes leave some assignments out",
}

_WORDINGS = MICE | MICE_PLUS | POG | SHARDS
_SHOWN = 12


def broken(condition: str, rule: str, line: int | None, witness: Iterable[object] = ()) -> None:
    shown = [shortened(str(item)) for item in islice(witness, _SHOWN + 1)]
    text = " ".join(shown[:_SHOWN] + ["..."] * (len(shown) > _SHOWN))
    cause = _WORDINGS[condition].format(text).replace("` 0`", "`0`")
    error = WrongProof(f"{rule}: {cause} [{condition}]", line=line)
    error.condition = condition
    raise error


def require_bounds(line: int | None, stated: Sequence[str], lower: int, upper: int) -> None:
    """Of the last line of a mice+ trace."""
    least = digits(lower)
    proved = [least, least if upper == lower else digits(upper)]
    if list(stated) != proved:
        broken("bounds", "claim", line, proved)
