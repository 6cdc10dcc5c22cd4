"""`--formal`, against brute force and the fast checker."""

import gzip
import io
import json
import os
import sys
import sysconfig
from collections import Counter
from dataclasses import replace
from math import factorial
from pathlib import Path

import pytest

import nnf2trace
from forgeries import EQUAL, FORGERIES, OR, WALK, uneven
from instances import (
    brute_force,
    brute_force_parts,
    complex_weights,
    random_assumptions,
    random_formula,
    random_problem,
    random_weights,
)
from mutate import case, outcomes
from nnf2trace.checking import formal
from support import FIRST_RELEASE, SAMPLES, cli, random_dag, text

needs_program = pytest.mark.usefixtures("program")


@needs_program
@pytest.mark.parametrize("route", [None, "d4", "ccdd"])
def test_assumptions(route):
    for seed in range(8):
        formula = random_problem(seed, 7)
        assumed = random_assumptions(seed, formula, hidden=route is None)
        made = nnf2trace.certify(
            formula, random_dag(formula, route, seed), "proof", formal=True, assume=assumed
        )
        assert (made.count, made.formal) == (brute_force(formula.under(assumed)), True)
        for proof in ("proof", io.BytesIO(Path("proof").read_bytes())):
            assert nnf2trace.check(formula, proof, formal=True, assume=assumed) == made


@needs_program
@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected_for_its_reason(name):
    condition, formula, proof = FORGERIES[name]
    with pytest.raises(nnf2trace.WrongProof) as caught:
        nnf2trace.check(formula, text(proof), formal=True)
    assert caught.value.condition == condition


@needs_program
@pytest.mark.parametrize("kind", ["mice+", "mice+2", "mice+x"])
def test_valid_proofs_give_the_fast_checkers_answer(kind):
    for seed in range(60):
        formula, proof = case(kind, seed)
        answer = nnf2trace.check(formula, io.StringIO(proof), formal=True)
        assert answer.lower <= brute_force(formula) <= answer.upper
        assert answer == replace(nnf2trace.check(formula, io.StringIO(proof)), formal=True)


@needs_program
@pytest.mark.parametrize("kind", ["mice+2", "mice+x"])
def test_mutants_get_the_fast_checkers_verdict(kind):
    assert len(Counter(outcomes(kind, 200, formal=True))) == 2


@needs_program
def test_certify_gives_the_count_of_brute_force():
    for seed in range(20):
        formula = random_formula(seed, 10)
        formula = replace(formula, weights=random_weights(seed, formula.variables) if seed % 2 else None)
        answer = nnf2trace.certify(formula, formal=True)
        assert answer.formal and answer.verified and answer.count == brute_force(formula)


@needs_program
@pytest.mark.parametrize("route", [None, "d4", "ccdd", "cubes", "assumed"])
def test_complex_weights(route):
    for seed in range(8):
        formula = random_problem(seed, 7)
        formula = replace(formula, weights=complex_weights(seed, formula.variables))
        assumed = random_assumptions(seed, formula, hidden=False) if route == "assumed" else ()
        dag = None if route == "cubes" else random_dag(formula, "d4" if route == "assumed" else route, seed)
        proof, jobs = f"proof-{seed}", 2 if route == "cubes" else 1
        made = nnf2trace.certify(formula, dag, proof, jobs=jobs, formal=True, assume=assumed)
        assert isinstance(made.count, nnf2trace.Complex) and made.formal
        assert (made.count.real, made.count.imag) == brute_force_parts(formula.under(assumed))
        assert nnf2trace.check(formula, proof, formal=True, assume=assumed) == made


@needs_program
def test_complex_weights_in_a_kernel_of_version_1_and_in_bounds():
    formula = replace(EQUAL, weights={2: nnf2trace.Complex(1, 2), -2: 3})
    kernel = text("p mice+ 1 2 2|b 1 0|k 1 0 1 2 0 1 2 0|b 0 0|s 2 2")
    assert nnf2trace.check(formula, kernel, formal=True).count == 4 + 2j
    with pytest.raises(nnf2trace.InputError, match="complex, so bounds and estimates have no meaning"):
        nnf2trace.check(formula, text("p mice+ 2 2 2|b 1 0|u 1 0 0|s 0 4"), formal=True)


@needs_program
def test_the_commands_say_that_the_answer_is_formal():
    files = SAMPLES / "bicycle.cnf", SAMPLES / "bicycle.nnf"
    answer = json.loads(cli("certify", *files, "--formal", "--json", "-o", "proof.gz").stdout)
    assert (answer["count"], answer["formal"]) == ("22", True)
    assert "formally verified" in cli("check", files[0], "proof.gz", "--formal").stdout
    assert json.loads(cli("check", files[0], "proof.gz", "--json").stdout)["formal"] is False


@needs_program
def test_shards_are_added_up_by_the_program():
    queens = SAMPLES / "queens.cnf"
    answer = nnf2trace.certify(queens, output="shards", jobs=2, formal=True)
    assert (answer.count, answer.formal) == (4, True)
    victim = next(Path("shards").glob("*.proof"))
    victim.write_text(victim.read_text().replace("\ns ", "\ns 1"))
    with pytest.raises(nnf2trace.WrongProof) as caught:
        nnf2trace.check(queens, "shards", formal=True)
    assert (caught.value.file, caught.value.condition) == (str(victim), "bounds")


@needs_program
@pytest.mark.parametrize(
    "name, proof", [("queens", "shards"), ("xor-pairs", "xor-pairs.trace"), ("pigeons", "pigeons.trace")]
)
def test_version_1_is_checked(name, proof):
    files = FIRST_RELEASE / f"{name}.cnf", FIRST_RELEASE / proof
    assert nnf2trace.check(*files, formal=True) == replace(nnf2trace.check(*files), formal=True)


@needs_program
def test_a_kernel_of_version_1_with_uneven_weights_is_unfolded():
    formula, trace = uneven(EQUAL, 2), "p mice+ 1 2 2\nb 1 0\nk 1 0 1 2 0 1 2 0\nb 0 0\ns 2 2\n"
    Path("trace").write_text(trace)
    checked = nnf2trace.check(formula, "trace", formal=True)
    certified = nnf2trace.certify(formula, text("p pccdd 2 2|0 T|1 K 0 1 2"), formal=True)
    assert (
        (checked.count, checked.formal) == (certified.count, certified.formal) == (brute_force(formula), True)
    )
    assert Path("trace").read_text() == trace
    with pytest.raises(nnf2trace.WrongProof, match="bounds"):
        nnf2trace.check(formula, text(trace.replace("s 2 2", "s 3 3")), formal=True)
    with pytest.raises(nnf2trace.InputError, match=r":3: .* variable 2, whose weights differ"):
        nnf2trace.check(formula, text(trace.replace("b 0 0\ns 2 2", "b 1 0|u 1 0 0|s 0 2")), formal=True)


@needs_program
def test_a_timeout_gives_formal_bounds():
    answer = nnf2trace.certify(SAMPLES / "pigeons.cnf", formal=True, timeout=1, preprocess=False)
    assert answer.formal and answer.lower <= factorial(20) // factorial(10) <= answer.upper


@needs_program
def test_any_spelling_and_encoding_is_read():
    Path("f").write_text("p cnf 2 1\nw 1 0.25\n1 2 0\n", encoding="utf-16")
    Path("p").write_bytes(gzip.compress(f"p mice+ 2 2 1|{WALK}s 3 3".replace("|", "\r\n").encode("utf-16")))
    assert nnf2trace.check("f", "p", formal=True).count == 1 - 0.75 * 0.5


@needs_program
def test_unusable_proofs_are_named_with_their_line():
    Path("p").write_text("p mice+ 2 2 1\nb 1 0\nd x\n")
    with pytest.raises(nnf2trace.InputError, match=r"^p:3: expected a number"):
        nnf2trace.check(OR, "p", formal=True)
    nnf2trace.certify(OR, output="p", format="mice")
    with pytest.raises(nnf2trace.InputError, match=r"^p: .* reads only mice\+"):
        nnf2trace.check(OR, "p", formal=True)


def test_options_that_rule_it_out_are_refused():
    with pytest.raises(nnf2trace.InputError, match="--plain and --formal"):
        nnf2trace.check(OR, text(""), plain=True, formal=True)
    with pytest.raises(nnf2trace.InputError, match="leave out --format cpog"):
        nnf2trace.certify(OR, format="cpog", formal=True)


@pytest.fixture
def only_here(monkeypatch):
    """The program is looked for in the test's folder alone."""
    monkeypatch.setenv("PATH", os.getcwd())
    monkeypatch.setattr(sys, "executable", os.path.abspath("python"))
    monkeypatch.setattr(sysconfig, "get_path", lambda _: os.getcwd())


def test_a_missing_program_is_named_with_the_command_that_builds_it(only_here):
    with pytest.raises(nnf2trace.InputError, match="not installed; run `formal/install`"):
        nnf2trace.certify(OR, output="proof", formal=True)
    assert not os.path.exists("proof")


@pytest.mark.parametrize(
    "version, script, error, message",
    [
        (1, "", nnf2trace.InputError, "not the formal checker of this release"),
        (2, "kill -KILL $$", nnf2trace.OutOfMemory, "ran out of memory"),
        (2, "kill -SEGV $$", nnf2trace.Error, "failed with status -11"),
        (2, "exit 0", nnf2trace.Error, "without a verdict"),
        (2, "while :; do :; done", nnf2trace.OutOfTime, "no answer after"),
    ],
)
def test_a_program_that_fails_proves_nothing(only_here, version, script, error, message):
    stand_in = Path(formal.PROGRAM)
    stand_in.write_text(
        f'#!/bin/sh\n[ "$1" = --version ] && echo {formal.PROGRAM} {version} && exit\n{script}\n'
    )
    stand_in.chmod(0o755)
    with pytest.raises(error, match=message):
        nnf2trace.check(
            OR, text(f"p mice+ 2 2 1|{WALK}s 3 3"), formal=True, timeout=0.5 if "while" in script else None
        )
