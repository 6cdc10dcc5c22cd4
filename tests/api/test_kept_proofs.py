"""A query's proof is kept, and any proof that holds the models answers queries."""

import io
import os
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import nnf2trace
from instances import random_assumptions, random_problem
from nnf2trace import Formula, InputError, WrongProof
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import further_proofs
from nnf2trace.formats.source import Source
from query_support import (
    assert_all,
    assert_heaviest,
    assert_marginals,
    assert_samples,
    force_preprocessing,
    gated_problem,
    kernelized_problem,
    weighed,
)
from support import CORPUS, SAMPLES, corpus_formula, needs_shared, random_dag, text

BICYCLE = SAMPLES / "bicycle.cnf"
GATE = Formula(4, [(-3, 1), (-3, 2), (3, -1, -2), (1, 2, 4)])


@pytest.fixture(autouse=True)
def preprocessed(monkeypatch):
    force_preprocessing(monkeypatch)


def forbid_search(monkeypatch):
    monkeypatch.setattr("nnf2trace.certifying.stream.prove", None)


def test_a_kept_proof_answers_with_no_search(monkeypatch):
    for seed in range(60):
        formula = gated_problem(seed)
        assumed = random_assumptions(seed, formula, hidden=True) if seed % 2 else ()
        nnf2trace.marginals(formula, assume=assumed, keep="proof")
        with monkeypatch.context() as patch:
            forbid_search(patch)
            assert_all(formula, "proof", assumed)


def test_later_assumptions_are_answered_or_refused_with_the_cause():
    answered = refused = 0
    for seed in range(150):
        formula = gated_problem(seed)
        nnf2trace.mpe(formula, keep="proof")
        it = nnf2trace.certified(formula, "proof")
        for assumed in (random_assumptions(3 * seed + turn, formula) for turn in range(3)):
            models = weighed(formula, assumed)
            try:
                assert it.count(assume=assumed).count == sum(models.values())
            except InputError as error:
                assert re.match(
                    r"proof: the proof eliminates variable \d, so it cannot be assumed", str(error)
                )
                refused += 1
                continue
            answered += 1
            assert_heaviest(it.mpe(assume=assumed), models)
            assert_samples(lambda it=it, assumed=assumed, **more: it.sample(assume=assumed, **more), models)
            for x, found in it.marginals(assume=assumed, only=list(map(abs, assumed))).marginals.items():
                assert found == sum(weight for model, weight in models.items() if x in model)
    assert answered > 200 and refused > 30


def test_what_certified_keeps_takes_any_assumptions():
    for seed in range(40):
        formula = gated_problem(seed)
        nnf2trace.certified(formula, keep="proof")
        assert_all(formula, "proof", random_assumptions(seed, formula))


@pytest.mark.parametrize("format", ["mice", "mice+", "cpog", "scpog"])
def test_each_format_holds_the_models(format):
    for seed in range(30):
        formula = random_problem(seed, 7, negative=False)
        formula = replace(formula, shown=None) if format in ("mice", "cpog") else formula
        if seed % 2:
            nnf2trace.translate(formula, random_dag(formula, "d4", seed), "proof", format=format)
        else:
            nnf2trace.certify(formula, None, "proof", format=format, preprocess=False)
        assert_all(formula, "proof", random_assumptions(seed, formula) if seed % 3 else ())


@needs_shared
@pytest.mark.parametrize("name", ["fm-7z.cpog", "fm-7z.scpog", "plan-4step.rust-nnf2trace.trace"])
def test_so_do_the_proofs_of_other_tools(name):
    formula = corpus_formula(name.partition(".")[0])
    assert nnf2trace.marginals(formula, CORPUS / f"traces/{name}.xz") == nnf2trace.marginals(formula)


def test_a_graph_with_a_negated_product_is_refused():
    crat = "2 p 3 -1 -2 0|r -3|5 a -3 0 3 4 1 0|dc 1 5 2 0"
    assert nnf2trace.check([[1, 2]], text(crat)).count == 3
    with pytest.raises(InputError, match="negates a sum or a product"):
        nnf2trace.sample([[1, 2]], text(crat))


def test_so_does_a_proof_with_kernels_unless_they_have_weights():
    formula, dag = kernelized_problem(0)
    nnf2trace.translate(formula, dag, "proof", format="mice+")
    assert_all(formula, "proof", (2,))
    with pytest.raises(InputError, match=r"a kernel of the proof replaces variable .* use --unweighted"):
        nnf2trace.mpe(replace(formula, weights=dict.fromkeys(range(1, 8), Fraction(1, 3))), "proof")


def test_bounds_serve_only_if_they_meet():
    with pytest.raises(InputError, match="shows only bounds"):
        nnf2trace.sample([[1, 2]], text("p mice+ 2 2 1|b 1 0|u 1 0 1 2 0|s 1 4"))
    formula = Formula(2, [(1, 2), (1, -2), (-1, 2)])
    relaxed = "p mice+ 2 2 3|b 1 0|u 1 0 1 2 0|x|l 4 1 0 1 2 0|b 0 4 3 0|s 1 1"
    assert_marginals(nnf2trace.marginals(formula, text(relaxed)), formula, {(1, 2): 1})


def test_the_same_seed_draws_the_same_from_a_kept_proof():
    drawn = nnf2trace.sample(GATE, samples=30, seed=1, keep="proof.gz").samples
    assert nnf2trace.sample(GATE, "proof.gz", samples=30, seed=1).samples == drawn


def test_a_proof_without_a_variable_has_no_marginal_for_it():
    nnf2trace.sample(GATE, keep="proof")
    with pytest.raises(InputError, match=r"eliminates 1 of the variables, such as 3.* add --keep"):
        nnf2trace.marginals(GATE, "proof")
    assert nnf2trace.marginals(GATE, "proof", only=[4]).marginals == {4: 4}


@pytest.mark.parametrize("query", ["marginals", "sample", "mpe", "certified"])
def test_a_proof_is_checked_on_loading(query):
    ask = getattr(nnf2trace, query)
    ask([[1, 2], [-1, 3]], keep="proof", assume=[3], preprocess=False)
    with pytest.raises(WrongProof, match="if it was made with --assume, give the same"):
        ask([[1, 2], [-1, 3]], "proof")
    with pytest.raises(WrongProof, match=r"^proof:"):
        ask([[1, 2], [-1, 3]], "proof", assume=[2])


def test_so_is_each_further_one():
    nnf2trace.marginals(GATE, keep="proof")
    lines = Path("proof").read_text().splitlines()
    assert lines[-1] == "c | s 7 7"
    Path("proof").write_text("\n".join([*lines[:-1], "c | s 8 8"]))
    with pytest.raises(WrongProof, match=rf"^proof:{len(lines)}: .*\[bounds]"):
        nnf2trace.marginals(GATE, "proof")


def test_further_proofs_survive_any_cuts(monkeypatch):
    for size in range(1, 30):
        file, proofs = io.BytesIO(), [b"one\n1\n", b"two\n\nc | 2\n", b"c further proof\n3\n"]
        file.write(proofs[0])
        for proof in proofs[1:]:
            further_proofs.append([proof[at : at + size] for at in range(0, len(proof), size)], file.write)
        monkeypatch.setattr("nnf2trace.formats.source._BLOCK_BYTES", size)
        found = further_proofs.each(Source(io.BytesIO(file.getvalue()), "file", Clock()))
        assert [b"".join(block for _, block in proof.blocks()) for proof in found] == proofs


def test_what_cannot_be_kept_or_loaded():
    nnf2trace.mpe(BICYCLE, keep="proof", show="1-3")
    os.mkdir("shards")
    for cause, arguments in {
        "a kept proof already": {"dag": "proof", "keep": "other"},
        "would overwrite an input": {"dag": "proof", "keep": "proof"},
        "name the same file": {"output": "other", "keep": "other"},
        "this is a folder": {"dag": "shards"},
        "variable 5 is hidden": {"dag": "proof", "assume": "Motor"},
    }.items():
        with pytest.raises(InputError, match=cause):
            nnf2trace.sample(BICYCLE, show="1-3", **arguments)
    with pytest.raises(nnf2trace.WrongDag):
        nnf2trace.marginals([[1, 2]], text("o 1 0|t 2 0|1 2 1 0"), keep="other")
    assert sorted(os.listdir()) == ["proof", "shards"]
