"""`compile`: its DAGs have the formula's models, and nothing comes out that has not passed the check."""

import io
import os
import pickle
import tempfile
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force, projections, random_formula
from nnf2trace.checking.compiled import Comparison
from nnf2trace.checking.native._check import Point
from nnf2trace.cli.main import main
from nnf2trace.core.dags.gates import values
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import draft
from nnf2trace.formats.source import Source
from nnf2trace.proving import strategies
from nnf2trace.proving.writers import dag as writers
from support import SAMPLES, cli, d4_models, seeds, text, written

FORMATS = ["d4", "c2d", "ccdd"]
BICYCLE = SAMPLES / "bicycle.cnf"
OR = nnf2trace.Formula(2, [(1, 2)])
OR_PROOF = "p mice+ 2 2 1|b 1 0|d 1 0|b 0 1 0|b 0 0|s 3 3"


def maybe_projected(seed):
    formula, random = random_formula(seed, 8), Random(seed)
    shown = frozenset(x for x in range(1, formula.variables + 1) if random.random() < 0.6)
    return replace(formula, shown=shown) if seed % 2 else formula


def models_of(dag, formula):
    """By evaluating it under each assignment of the shown variables."""
    shown = formula.shown_variables()
    rows = [tuple(x if bits >> i & 1 else -x for i, x in enumerate(shown)) for bits in range(2 ** len(shown))]
    return {row for row in rows if values(dag, row, Clock())[-1]}


def with_equivalences(seed):
    """Each variable has three copies, so a search finds kernels. Its models, with them."""
    core = random_formula(seed, 7)
    n, random = core.variables, Random(seed)
    pairs = [(x, random.choice([-1, 1]) * (copy * n + x)) for copy in (1, 2, 3) for x in range(1, n + 1)]
    clauses = [*core.clauses, *(clause for x, y in pairs for clause in [(-x, y), (x, -y)])]
    rows = [(*row, *(y if x in row else -y for x, y in pairs)) for row in projections(core)]
    return nnf2trace.Formula(4 * n, clauses), rows


@pytest.fixture
def preprocessed(monkeypatch):
    """The preprocessed search is set up after a few steps of the first, and wins."""
    monkeypatch.setattr(strategies.Preprocessed, "wait", lambda *_: 30)
    monkeypatch.setattr(strategies.Preprocessed, "beats", lambda *_: True)


@pytest.fixture
def damage(monkeypatch):
    """Makes the writer faulty: it passes its whole text through a function."""
    finish = writers._Text.finish

    def install(change):
        def faulty(self, root):
            finish(self, root)
            self.draft.copy((whole := io.BytesIO()).write, Clock())
            self.draft.__init__()
            self.draft.write(change(whole.getvalue().decode()).encode())

        monkeypatch.setattr(writers._Text, "finish", faulty)

    return install


@pytest.mark.parametrize("to", FORMATS)
def test_the_dag_has_the_models_on_the_shown_variables(to, preprocessed):
    said = []
    for seed in range(120):
        formula, smooth = maybe_projected(seed), seed % 4 < 2
        options = {"smooth": smooth, "verify": seed % 3 > 0, "preprocess": seed % 5 > 0}
        dag = nnf2trace.compile(formula, out := io.StringIO(), to=to, verbose=said.append, **options)
        assert (dag.format, dag.variables, dag.root) == (to, formula.variables, list(dag.nodes)[-1])
        assert models_of(dag, formula) == set(projections(formula))
        assert nnf2trace.certify(formula, text(out.getvalue())).count == brute_force(formula)
        if to == "d4" and formula.shown is None:
            assert d4_models(out.getvalue(), formula.variables) == set(projections(formula))
    assert sum("won is of the preprocessed" in line for line in said) > 25


@pytest.mark.parametrize("smooth", [False, True])
def test_kernels_are_written_and_pass(smooth):
    kernels = 0
    for seed in range(40):
        formula, rows = with_equivalences(seed)
        dag = nnf2trace.compile(formula, to="ccdd", smooth=smooth)
        assert all(values(dag, row, Clock())[-1] for row in rows)
        assert nnf2trace.stats(dag).count == len(rows)
        kernels += dag.has_kernels
        shown = replace(formula, shown=frozenset(range(1, formula.variables + 1, 3)))
        count = len({tuple(x for x in row if shown.shows(x)) for row in rows})
        assert nnf2trace.certify(shown, nnf2trace.compile(shown, to="ccdd", smooth=smooth)).count == count
    assert kernels > 5


@settings(max_examples=60)
@given(seeds)
def test_an_outside_reader_finds_it_smooth_and_the_header_right(seed):
    dsharp, formula = pytest.importorskip("nnf.dsharp"), maybe_projected(seed)
    lines = written(nnf2trace.compile, formula, to="c2d", smooth=True)
    header, *nodes = map(str.split, lines.splitlines())
    edges = sum(len(node) - {"A": 2, "L": 2, "O": 3}[node[0]] for node in nodes)
    assert header == ["nnf", str(len(nodes)), str(edges), str(formula.variables)]
    if count := brute_force(formula):
        loaded = dsharp.load(io.StringIO(lines))
        assert loaded.smooth() and loaded.vars() == set(formula.shown_variables())
        assert loaded.model_count() == count


@pytest.mark.parametrize("to", FORMATS)
def test_a_faulty_writer_gets_out_only_what_is_right_all_the_same(to, damage):
    def mutated(whole):
        lines = [line.split(" ") for line in whole.splitlines()]
        line = random.choice(lines[len(lines) // 3 :])
        at = random.randrange(len(line))
        if line[at].lstrip("-").isdigit():
            line[at] = random.choice(
                [str(-int(line[at])), str(int(line[at]) + 1), str(int(line[at]) - 1), ""]
            )
        else:
            lines.remove(line)
        return "".join(" ".join(line) + "\n" for line in lines)

    damage(mutated)
    unequal = 0
    for seed in range(150):
        formula, random, out = maybe_projected(seed), Random(seed), io.StringIO()
        try:
            dag = nnf2trace.compile(formula, out, to=to)
        except nnf2trace.Error as fault:
            assert "failed its check, so nothing was written" in str(fault) and not out.getvalue()
            unequal += "not the circuit that was proved" in str(fault)
        else:
            assert models_of(dag, formula) == set(projections(formula))
    assert unequal > 5


@pytest.mark.filterwarnings("ignore::nnf2trace.Notice")
@pytest.mark.parametrize(
    "lines, options, cause",
    [
        ("o 1 0|t 2 0|1 2 1 0", {}, "not the circuit that was proved"),
        ("o 1 0|t 2 0|1 2 -1 0|1 2 1 2 0", {}, "not the circuit that was proved"),  # the count is right
        ("o 1 0|t 2 0|1 2 1 0|1 2 2 0", {}, "no decision"),
        ("o 1 0|t 2 0|1 2 1 2 0|1 2 1 -2 0|1 2 -1 2 0", {}, "no decision"),  # the polynomial is right
        ("o 1 0|t 2 0|1 2 1 1 0|1 2 -1 2 0", {}, "not decomposable"),
        ("o 1 0|t 2 0|1 2 1 0|1 2 -1 3 0", {}, "it has variable 3"),
        ("o 1 0|t 2 0|1 2 1 0|1 2 -1 2 0", {"smooth": True}, "not smooth"),
        ("o 1 0|t 2 0|1 2 1 0", {"show": [2]}, "hidden variable 1"),
        ("t 1 0", {"show": [2], "smooth": True}, "not smooth"),
        ("o 1 0|t 2 0|1 2 1 0|1 2 -1 2 0", {"to": "c2d"}, "in the format d4"),
        ("o 1 0|t 2 0|1 2 1 0|1 3 -1", {}, "<compiled>:4"),
        ("nnf 0 0 2", {"to": "c2d"}, "does not say which its models are"),
        ("nnf 5 4 3|L 1|L -1|L 2|A 2 1 2|O 1 2 0 3", {"to": "c2d"}, "states 3 variables"),
        ("nnf 4 4 2|L 1|L -1|L 2|A 2 1 2|O 1 2 0 3", {"to": "c2d"}, "announces 4 nodes"),
    ],
)
def test_no_file_appears_from_a_faulty_writer(lines, options, cause, damage):
    damage(lambda _: text(lines).read())
    with pytest.raises(nnf2trace.Error, match=f"internal error.*nothing was written.*{cause}"):
        nnf2trace.compile(OR, "out", **options)
    assert not os.listdir()


def test_standard_output_and_an_old_file_get_nothing_unverified(damage, capfd):
    damage(lambda whole: whole.replace(" -", " ", 1))
    Path("old").write_text("as it was")
    assert [main(["compile", str(BICYCLE), *to]) for to in ([], ["-o", "old"])] == [2, 2]
    assert (capfd.readouterr().out, Path("old").read_text(), os.listdir()) == ("", "as it was", ["old"])
    assert main(["compile", str(BICYCLE), "--no-verify"]) == 0 and capfd.readouterr().out


def test_a_search_of_another_formula_is_stopped_by_the_checker(monkeypatch):
    monkeypatch.setattr(writers.Subject, "formula", nnf2trace.Formula(2, [(1,)]))
    with pytest.raises(nnf2trace.Error, match=r"nothing was written.*B-1"):
        nnf2trace.compile(OR, "out")
    assert not os.listdir()


@pytest.mark.parametrize(
    "clauses, proof",
    [
        ([(1, 2)], "p mice+ 2 2 1|b 1 0|u 1 0 0|s 0 4"),
        ([(1, 2)], OR_PROOF.replace("s 3 3", "x|w 1 0|b 0 0|s 3 4")),
        ([(1,)], "p mice+ 2 2 1|hu 1 1|b 0 1 0|s 2 2"),
    ],
)
def test_a_proof_that_does_not_give_the_models_is_refused(clauses, proof):
    with pytest.raises(nnf2trace.WrongProof, match="does not say which the formula's models are"):
        Comparison(nnf2trace.Formula(2, clauses)).check(Source(text(proof), "proof", Clock()))


def test_no_dag_passes_before_a_proof():
    with pytest.raises(nnf2trace.WrongDag, match="not the circuit that was proved"):
        Comparison(OR).require(nnf2trace.read_dag(text("f 1 0")), Clock())


def test_the_native_field_is_pythons():
    prime, random = 2**127 - 1, Random(1)
    dag = nnf2trace.read_dag(text("o 1 0|t 2 0|1 2 1 2 0|1 2 -1 -3 0"))
    edges = [0, 1, 2**63, 2**64 - 1, 2**64, prime - 1, prime, prime + 1, 2**128 - 2, 2**128 - 1]
    for _ in range(3000):
        x, y, z = point = [random.choice([random.choice(edges), random.getrandbits(128)]) for _ in range(3)]
        high, low = Point(b"".join(r.to_bytes(16, "little") for r in point), []).value(dag.flat, Clock().tick)
        assert high << 64 | low == (x * y + (1 - x) * (1 - z)) % prime


@pytest.mark.parametrize("to", FORMATS)
def test_a_long_text_waits_in_a_file_and_little_memory_only_costs_sharing(to, monkeypatch, preprocessed):
    monkeypatch.setattr(draft, "_HELD_BYTES", 10)
    monkeypatch.setattr(tempfile, "tempdir", os.getcwd())
    nnf2trace.compile(text(generate.pigeons(5)), "out", to=to, memory="1M")
    assert os.listdir() == ["out"]
    assert nnf2trace.stats("out", variables=50).count == 10 * 9 * 8 * 7 * 6


def test_no_room_for_the_text_is_an_error(monkeypatch):
    monkeypatch.setattr(draft, "_HELD_BYTES", 10)
    monkeypatch.setattr(tempfile, "tempdir", "missing")
    with pytest.raises(nnf2trace.InputError, match="a temporary file: cannot write it"):
        nnf2trace.compile(BICYCLE, "out")
    assert not os.listdir()


def test_the_command_reads_nothing_back_unless_it_verifies():
    verified, plain = (cli("compile", BICYCLE, "--verbose", *flag) for flag in ([], ["--no-verify"]))
    assert verified.stdout == plain.stdout != ""
    assert "reading back" in verified.stderr and "reading back" not in plain.stderr


def test_an_unverified_dag_is_read_when_it_is_used():
    said, expected = [], nnf2trace.compile(BICYCLE)
    first, second = (nnf2trace.compile(BICYCLE, verify=False, verbose=said.append) for _ in range(2))
    assert said and not any("reading back" in line for line in said)
    assert first.nodes == pickle.loads(pickle.dumps(second)).nodes == expected.nodes
