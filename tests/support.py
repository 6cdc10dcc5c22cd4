"""What the tests share: outside answers, and ways to run the product."""

import io
import math
import shutil
import subprocess
import sys
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from random import Random

import pytest
from hypothesis import strategies as st

import corpus
import generate
import nnf2trace
from instances import assignments, projections, random_formula, random_weights
from nnf2trace.core.dags.builder import Builder
from nnf2trace.core.numbers import integer
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.formats.pccdd import sealed
from nnf2trace.proving.plan import Options, Purpose, planned

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "samples"
CASES = ROOT / "tests" / "cases"
RELEASES = FIRST_RELEASE, SECOND_RELEASE = [ROOT / "tests/released" / name for name in ("876be8e", "2f6076a")]
SHARED = ROOT.parent / "shared"
CORPUS = SHARED / "corpus"
COMMAND = [sys.executable, "-m", "nnf2trace"]

needs_shared = pytest.mark.skipif(not CORPUS.is_dir(), reason="the shared corpus is absent")
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
fast_and_plain = pytest.mark.parametrize("plain", [False, True], ids=["fast", "plain"])
seeds = st.integers(0, 10**6)


def formulas(most_variables=9):
    return seeds.map(lambda seed: random_formula(seed, most_variables))


def weighted_formulas(most_variables=8, negative=True):
    def weighted(seed):
        formula = random_formula(seed, most_variables)
        return replace(formula, weights=random_weights(seed, formula.variables, negative))

    return seeds.map(weighted)


def text(lines):
    """An open file, from a text in which | may stand for a newline."""
    return io.StringIO(lines.replace("|", "\n") + "\n")


def random_dag(formula, format, seed):
    """Of a small formula, on its shown variables; None for no format.

    `compile` would find a kernel too small to be worth it, so a CCDD is made by brute force. Its kernels have
    several equivalences, and an inner one may replace an outer one's representative.
    """
    if format != "ccdd":
        return format and nnf2trace.compile(formula, to=format)
    builder, random = Builder(), Random(seed)

    def node(rows, variables):
        if not rows or len(rows) == 2 ** len(variables):
            return builder.true if rows else builder.false
        pairs = []
        for x, y in permutations(random.sample(variables, len(variables)), 2):
            signs = {(x in row) == (y in row) for row in rows}
            is_new = all(y != other and abs(literal) not in (x, y) for other, literal in pairs)
            if len(signs) == 1 and is_new and random.random() < 0.6:
                pairs.append((x, y if signs.pop() else -y))
        if pairs:
            return builder.kernel(node(rows, sorted(set(variables) - {abs(y) for _, y in pairs})), pairs)
        x, *others = random.sample(variables, len(variables))
        return builder.decision(*[((y,), node([row for row in rows if y in row], others)) for y in (-x, x)])

    root = node(sorted(projections(formula)), list(formula.shown_variables()))
    return builder.dag(root, "ccdd", formula.variables)


def written(function, *arguments, to_keyword="output", **keywords):
    out = io.StringIO()
    function(*arguments, **{to_keyword: out}, **keywords)
    return out.getvalue()


def save(formula, name="formula.cnf"):
    Path(name).write_text(generate.dimacs(formula.variables, formula.clauses))
    return name


def cli(*arguments, **keywords):
    keywords = {"capture_output": True, "text": True, "timeout": 120} | keywords
    return subprocess.run([*COMMAND, *map(str, arguments)], **keywords)


def table(path):
    return corpus.table(path) if path.exists() else []


def corpus_counts(*sets):
    return {
        row["name"]: integer(row["count"]) for row in table(CORPUS / "formulas.tsv") if row["set"] in sets
    }


def corpus_formula(name):
    return CORPUS / "formulas" / f"{name}.cnf.xz"


def unpacked(path):
    Path(path.stem).write_bytes(corpus.contents(path))
    return path.stem


def judged(formula_file, trace_file):
    """The count according to the independent judge."""
    done = subprocess.run(
        [sys.executable, SHARED / "tools/judge.py", formula_file, trace_file], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return integer(done.stdout.strip())


def d4solver_dag(formula):
    py_d4 = pytest.importorskip("py_d4")
    return py_d4.Solver(save(formula, "for-d4.cnf")).compile().getNNFString()


def d4_models(dag_text, variables):
    """By evaluating the file's nodes under every assignment, with no help from the product."""
    kinds, arcs = {}, {}
    for first, second, *rest in map(str.split, filter(str.strip, dag_text.splitlines())):
        if first.isalpha():
            kinds[int(second)] = first
        else:
            arcs.setdefault(int(first), []).append((int(second), {int(word) for word in rest[:-1]}))
    orphans = set(kinds) - {child for some in arcs.values() for child, _ in some}
    root = min(orphans, key=lambda name: kinds[name] in "tf")

    def holds(name, true):
        below = (literals <= true and holds(child, true) for child, literals in arcs.get(name, ()))
        return any(below) if kinds[name] in "of" else all(below)

    return {assignment for assignment in assignments(variables) if holds(root, set(assignment))}


def plan_of(formula, dag=None, purpose=Purpose.CHECK, **options):
    """As `certify` makes it, or with another purpose `count` or `compile`."""
    survives = Survives.COUNT if dag is None else Survives.ANY_WEIGHTS
    return planned(Question(formula, survives=survives), dag, Options(purpose, **options))


def wound_up(spare=None):
    """A clock at which a search leaves all unknown, though there is time to close its proof."""
    return Clock(Deadline.after(None).until(math.inf, wind_up=0, spare=spare))


def resealed(run):
    """An edited saved run, with the checksum that lets it get as far as the other checks."""
    return "\n".join(sealed(line for line in run.splitlines() if not line.startswith("sha256")))
