"""A sample of what scripts/cheat.py runs. Its trials raise if a checker gives a verdict that is not due."""

import pytest

from cheat import PROVERS, cheating_trial, honest_trial
from nnf2trace.checking import conditions
from nnf2trace.formats.grammar import grammar

TABLES = {"mice": conditions.MICE, "cpog": conditions.POG}
# These cheats meet a second obstacle, or are input errors and break no condition. docs/how-it-works/trust.md and
# docs/how-it-works/cpog.md say why.
TOOTHLESS = {
    "mice": {"another_header", "case_counted_twice"},
    "cpog": {"another_clause", "projection_ignored", "projection_made_up"},
}
each_format = pytest.mark.parametrize("format", PROVERS)


@each_format
def test_each_condition_has_a_cheat(format):
    assert set().union(*PROVERS[format][0].values()) == TABLES[format].keys()


@each_format
def test_cheats_are_rejected_and_would_bite_without_their_conditions(format):
    cheats = PROVERS[format][0]
    trials = [cheating_trial(format, seed) for seed in range(6 * len(cheats))]
    biting = {trial.cheats[0] for trial in trials if trial.bites and len(trial.cheats) == 1}
    assert biting == cheats.keys() - TOOTHLESS[format]


@each_format
def test_honest_proofs_with_every_kind_of_line_give_the_count_of_brute_force(format):
    proofs = "".join(honest_trial(format, seed).proof for seed in range(150))
    rules = {row[0] for row in grammar(format).scan(proofs.encode(), 1, "proofs")}
    assert rules | {"comment"} == {rule for rule, _ in grammar(format).rules}
