import resource
import signal
import subprocess
import sys
import tempfile
from itertools import combinations

import pytest
from hypothesis import given

from instances import brute_force
from nnf2trace import InputError
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.sat import propose_refutation
from support import formulas


def pigeonhole(holes, gap=1):
    rows = [[gap * (1 + pigeon * holes + hole) for hole in range(holes)] for pigeon in range(holes + 1)]
    return rows + [[-a, -b] for column in zip(*rows, strict=True) for a, b in combinations(column, 2)]


def propagation_refutes(clauses, true):
    while True:
        rests = [{x for x in clause if -x not in true} for clause in clauses if true.isdisjoint(clause)]
        shortest = min(rests, key=len, default={1, 2})
        if len(shortest) != 1:
            return not shortest
        true = true | shortest


@given(formulas())
def test_there_are_lemmas_just_if_there_is_no_model(formula):
    assert (propose_refutation(formula.clauses, Clock()) is None) == (brute_force(formula) > 0)


def test_the_lemmas_follow_in_the_callers_variables():
    clauses = pigeonhole(4, gap=100_000_000)
    for lemma in propose_refutation(list(clauses), Clock()):
        assert propagation_refutes(clauses, {-x for x in lemma})
        clauses.append(lemma)
    assert clauses[-1] == []


def test_a_missing_temporary_folder_is_named(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "no such folder")
    with pytest.raises(InputError, match="needs a temporary file"):
        propose_refutation([[1]], Clock())


def test_a_full_disk_is_not_taken_for_a_wrong_refutation():
    def tiny_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    script = f"from {propose_refutation.__module__} import *; propose_refutation({pigeonhole(6)}, Clock())"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, preexec_fn=tiny_files
    )
    assert "temporary file is cut short" in done.stderr
