"""Real files. scripts/verify_corpus.py runs the speed set and the outside checkers too."""

from fractions import Fraction

import pytest

import nnf2trace
from support import (
    CORPUS,
    corpus_counts,
    corpus_formula,
    fast_and_plain,
    judged,
    needs_shared,
    table,
    unpacked,
)

pytestmark = needs_shared
SMALL = corpus_counts("small")
DAGS = table(CORPUS / "dags.tsv")


@pytest.mark.parametrize(
    "row", [r for r in DAGS if r["formula"] in SMALL and "defective" not in r["dag"]], ids=lambda r: r["dag"]
)
def test_the_small_sets_dags_certify(row):
    formula, dag = (
        nnf2trace.read_formula(corpus_formula(row["formula"]), unweighted=True),
        nnf2trace.read_dag(CORPUS / row["dag"]),
    )
    for format in ("mice", "mice+"):
        assert nnf2trace.certify(formula, dag, format=format).count == SMALL[row["formula"]]


@pytest.mark.parametrize(
    "row", [row for row in DAGS if "defective" in row["dag"]], ids=lambda row: row["dag"]
)
def test_the_published_defective_dags_are_refused(row):
    with pytest.raises(nnf2trace.WrongDag, match="not decomposable"):
        nnf2trace.translate(corpus_formula(row["formula"]), CORPUS / row["dag"])


@pytest.mark.parametrize("name", SMALL)
def test_the_small_set_counts_and_certifies_without_a_dag(name):
    formula = nnf2trace.read_formula(corpus_formula(name), unweighted=True)
    assert nnf2trace.count(formula).count == nnf2trace.certify(formula).count == SMALL[name]


@pytest.mark.parametrize(
    "dag", ["fm-7z.dsharp.nnf", "plan-4step.panini.ccdd", "fm-axTLS.c2d.nnf", "plan-tire-1.d4.nnf"]
)
def test_the_judge_accepts_our_traces(dag):
    name = dag.split(".")[0]
    nnf2trace.translate(corpus_formula(name), CORPUS / "dags" / f"{dag}.xz", "trace")
    assert judged(unpacked(corpus_formula(name)), "trace") == SMALL[name]


@fast_and_plain
@pytest.mark.parametrize("proof", sorted(CORPUS.glob("traces/*")), ids=lambda path: path.name)
def test_other_tools_proofs_check(proof, plain):
    name = proof.name.split(".")[0]
    assert nnf2trace.check(corpus_formula(name), proof, plain=plain, unweighted=True).count == SMALL[name]


@pytest.mark.parametrize("proof", sorted(CORPUS.glob("traces/fm-7z.*")), ids=lambda path: path.name)
def test_and_count_under_assumptions(proof):
    formula = nnf2trace.read_formula(corpus_formula("fm-7z"))
    assert (
        nnf2trace.check(formula, proof, assume=[-9]).count == nnf2trace.count(formula.under((-9,))).count > 0
    )


@pytest.mark.parametrize("name", ["fm-JHipster", "fm-fiasco"])
def test_the_marginals_are_ddnnifes(name):
    ddnnife = pytest.importorskip("ddnnife")
    formula = nnf2trace.read_formula(corpus_formula(name))
    variables = list(formula.shown_variables())
    peer = ddnnife.Ddnnf.from_file(unpacked(CORPUS / f"dags/{name}.d4.nnf.xz"), formula.variables).as_mut()
    assumed = [-next(x for x in variables if 0 < peer.count([x]) < peer.count([]))]
    expected = [
        dict(zip(variables, peer.count_multiple(some, variables), strict=True)) for some in ([], assumed)
    ]
    dags = [CORPUS / row["dag"] for row in DAGS if row["formula"] == name and "defective" not in row["dag"]]
    for dag in [None, *dags]:
        it = nnf2trace.certified(formula, dag)
        assert [it.marginals().marginals, it.marginals(assume=assumed).marginals] == expected


def test_strict_refuses_the_rust_tools_claims_of_zero():
    with pytest.raises(nnf2trace.WrongProof, match="E-2"):
        nnf2trace.check(corpus_formula("fm-7z"), CORPUS / "traces/fm-7z.rust-nnf2trace.trace.xz", strict=True)


def test_a_competition_files_weighted_count():
    formula = corpus_formula("mc2022-t2-047")
    checked = nnf2trace.check(formula, CORPUS / "traces/mc2022-t2-047.cpog.xz").count
    assert 0 <= checked - Fraction("0.482459029969408457") < Fraction(1, 10**18)
    assert nnf2trace.count(formula).count == nnf2trace.certify(formula).count == checked
