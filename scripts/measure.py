"""The figures that benchmark.py does not give: memory, growth, projection, start-up and enumeration.

CORPUS is a folder as in corpus.py.

example: python scripts/measure.py growth projected --corpus CORPUS
"""

import argparse
import json
import math
import shutil
import statistics
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from pysat.solvers import Solver

import generate
import nnf2trace
from benchmark import JOBS, Job, Run, measure, summary
from corpus import Instance, contents, instances
from nnf2trace.core.numbers import integer


class Bench:
    def __init__(self, folder: Path, corpus: Path | None, dags: list[Path], names: list[str]) -> None:
        self.dags = dags
        self.names = names
        self.folder = folder
        self.corpus = corpus

    def run(self, arguments: str, writes: str = "", timeout: float = 900) -> Run:
        return measure(Job(f"nnf2trace {arguments} --quiet", writes), self.folder, timeout)

    def answer(self, arguments: str, timeout: float = 900) -> tuple[Run, dict[str, Any]]:
        run = self.run(f"{arguments} --unweighted --json", timeout=timeout)
        return run, json.loads((self.folder / "stdout").read_text() or "{}")

    def write(self, text: str, name: str = "f.cnf") -> None:
        (self.folder / name).write_text(text)

    def projected_instances(self) -> Iterator[Instance]:
        """Each is in plain.cnf in its turn, with no weights and no task line."""
        if self.corpus is None:
            raise SystemExit("this needs --corpus")
        listed = instances(self.corpus, "projected")
        if unknown := set(self.names).difference(instance.name for instance in listed):
            raise SystemExit(f"projected.tsv does not list {min(unknown)}")
        for instance in listed:
            if instance.name in self.names or not self.names:
                lines = contents(instance.file).decode("latin-1").splitlines(keepends=True)
                self.write("".join(x for x in lines if not x.startswith(("c t", "c p weight"))), "plain.cnf")
                yield instance


def memory(bench: Bench) -> None:
    bench.write(generate.pigeons(12))
    run, answer = bench.answer("estimate f.cnf --timeout 600 --memory 1G")
    print(
        f"12 pigeons: {run.seconds:.0f} s, {run.mebibytes:.0f} MiB, "
        f"estimate {answer['estimate']} from {answer['samples']} samples"
    )


def forgetting(bench: Bench) -> None:
    bench.write(generate.pigeons(12))
    run, answer = bench.answer("certify f.cnf --timeout 600 --memory 1G")
    print(
        f"certify, 12 pigeons: {run.seconds:.0f} s, {run.mebibytes:.0f} MiB, verified {answer['verified']}, "
        f"bounds hold {integer(answer['lower']) <= math.perm(24, 12) <= integer(answer['upper'])}"
    )


def growth(bench: Bench) -> None:
    for n in (32, 64):
        bench.write(generate.xor_pairs(n))
        steps = [bench.run("compile f.cnf --to ccdd", "dag"), bench.run("f.cnf dag --format mice+", "proof")]
        run, answer = bench.answer("check f.cnf proof")
        seconds = run.seconds + sum(step.seconds for step in steps)
        print(
            f"XOR-PAIRS({n}): {seconds:.1f} s, a proof of {steps[1].size:,} bytes, right {answer['count'] == str(2**n)}"
        )
    n = 100_000
    for family, count in (generate.clause, 2**n - 1), (generate.chain, n + 1), (generate.triangles, 4**n):
        bench.write(family(n))
        run, answer = bench.answer("count f.cnf")
        print(
            f"count, {family.__name__} {n:,}: {run.seconds:.2f} s, right {integer(answer['count']) == count}"
        )
    bench.write(generate.clause(30_000))
    bench.write(generate.clause_dag(30_000), "dag")
    for dag in ("dag", ""):
        run, answer = bench.answer(f"certify f.cnf {dag} --format mice+ -o proof")
        right, size = integer(answer["count"]) == 2**30_000 - 1, (bench.folder / "proof").stat().st_size
        print(
            f"a clause of 30,000, by {dag or 'search'}: {run.seconds:.1f} s, {run.mebibytes:.0f} MiB, "
            f"{size:,} bytes, right {right}"
        )


def scale(bench: Bench) -> None:
    for dag in map(Path.resolve, bench.dags):
        run, answer = bench.answer(f"certify {dag.with_suffix('.cnf')} {dag}")
        size, peak = dag.stat().st_size / 1e6, run.mebibytes * 2**20 / 1e6
        print(
            f"{dag.name}, {size:.1f} MB: verified {answer.get('verified')}, {run.seconds:.1f} s, "
            f"{run.seconds / size:.3f} s a MB, {peak:.0f} MB, {peak / (5 * size + 100):.2f} of 5 sizes + 100 MB"
        )


def projected(bench: Bench) -> None:
    """Each DAG that d4solver makes in 10 s, of the corpus's projected.tsv."""
    ratios, failed = [], []
    for name, _, count, _ in bench.projected_instances():
        if math.isfinite(theirs := measure(JOBS["d4solver"], bench.folder, 10).seconds):
            run, answer = bench.answer("certify plain.cnf v2.nnf", timeout=120)
            ratios.append(run.seconds / theirs)
            failed += [name] * (not answer or count not in (None, answer["count"]))
            print(f"{name:20} d4solver {theirs:5.2f} s, certify {run.seconds:5.2f} s", flush=True)
    print(f"{len(ratios)} DAGs, to d4solver's time {summary(ratios)}; not certified:", *failed or ["none"])


def cake_scpog(folder: Path, timeout: float) -> tuple[str, str]:
    """Its outcome and its last words. It exits with 0 on a wrong proof too, but not if memory runs out."""
    command = ["cake_scpog", "plain.cnf", "proof"]
    try:
        said = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        return "not finished", "out of time"
    words = " ".join((said.stdout + said.stderr).split())[-200:]
    if "s VERIFIED" in said.stdout:
        return "accepted", words
    return "not finished" if said.returncode else "rejected", words


def skolem(bench: Bench) -> None:
    """cake_scpog gets 20 s for each SCPOG proof that we write in 5 s, of the corpus's projected.tsv."""
    if not shutil.which("cake_scpog"):
        raise SystemExit("this needs cake_scpog on PATH")
    names: dict[str, list[str]] = {"accepted": [], "rejected": [], "not finished": []}
    formulas = 0
    for name, *_ in bench.projected_instances():
        formulas += 1
        ours = bench.run("count plain.cnf --format scpog --trace proof", "proof", timeout=5)
        if math.isfinite(ours.seconds):
            began = time.perf_counter()
            outcome, words = cake_scpog(bench.folder, 20)
            names[outcome].append(name)
            print(
                f"{name:20} {ours.size / 1e6:6.1f} MB in {ours.seconds:4.2f} s, "
                f"cake_scpog {time.perf_counter() - began:5.2f} s, {outcome}: {words}",
                flush=True,
            )
    tally = ", ".join(f"{len(own)} {outcome}" for outcome, own in names.items())
    print(
        f"{sum(map(len, names.values()))} proofs of {formulas} formulas: {tally}; rejected:",
        *names["rejected"] or ["none"],
    )


def startup(bench: Bench) -> None:
    bench.write(generate.clause(2))
    bench.write(generate.clause_dag(2), "dag")
    print(f"a tiny file: {statistics.median(bench.run('f.cnf dag').seconds for _ in range(21)):.3f} s")


def enumeration(bench: Bench) -> None:
    """PySAT gets a minute, and is timed in this process, without its start-up."""
    families = {
        "grid 5 and 2 more variables": generate.grid(5).replace("cnf 25", "cnf 27"),
        "clause 17": generate.clause(17),
    }
    families |= {
        f"{n} pigeons in {holes} holes": generate.pigeons(n, holes) for n, holes in ((5, 13), (6, 10))
    }
    for name, text in (families | {"XOR-PAIRS(17)": generate.xor_pairs(17)}).items():
        bench.write(text)
        ours = bench.run("enumerate f.cnf", "cubes")
        count = int((bench.folder / "cubes").read_bytes()[-200:].split()[-1])
        formula, began, listed = nnf2trace.read_formula(bench.folder / "f.cnf"), time.perf_counter(), 0
        with Solver(bootstrap_with=[*formula.clauses, (formula.variables, -formula.variables)]) as solver:
            for _ in solver.enum_models():
                listed += 1
                if time.perf_counter() - began > 60:
                    break
        theirs = time.perf_counter() - began
        print(
            f"{name}: {count:,} models in {ours.seconds:.2f} s; "
            f"PySAT {listed:,} in {theirs:.1f} s; {theirs / ours.seconds:.0f} times"
        )


FIGURES: dict[str, Callable[[Bench], None]] = {
    f.__name__: f for f in (memory, forgetting, growth, scale, projected, skolem, startup, enumeration)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("figures", nargs="+", choices=FIGURES)
    parser.add_argument("--corpus", type=Path)
    parser.add_argument(
        "--dags", type=Path, nargs="+", default=[], help="for scale; NAME.cnf lies beside each"
    )
    parser.add_argument(
        "--names", nargs="+", default=[], help="for projected and skolem: only these formulas"
    )
    options = parser.parse_args()
    warnings.simplefilter("ignore", nnf2trace.Notice)
    for figure in options.figures:
        with tempfile.TemporaryDirectory() as scratch:
            FIGURES[figure](Bench(Path(scratch), options.corpus, options.dags, options.names))
