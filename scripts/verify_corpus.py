"""Holds every way to a count against a corpus's listed counts, and against the outside checkers on PATH.

CORPUS is a folder as in corpus.py. Only failures and totals are printed.

example: python scripts/verify_corpus.py CORPUS mice scpog --judge judge.py
"""

import argparse
import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path

import nnf2trace
from corpus import located, table
from generate import dimacs
from nnf2trace import Formula
from nnf2trace.core.numbers import exact, integer
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.engines import dynamic_programming

Results = Iterator[tuple[str, bool | None]]  # what was tried, and how it went; None if it was out of reach


class Case:
    def __init__(self, row: dict[str, str], corpus: Path, dags: list[Path], judge: str | None) -> None:
        self.weighted = nnf2trace.read_formula(located(corpus / "formulas" / f"{row['name']}.cnf"))
        self.formula = Formula(self.weighted.variables, self.weighted.clauses)
        self.count = integer(row["count"])
        self.set = row["set"]
        self.dags = dags
        self.judge = judge if self.set == "small" else None
        text = dimacs(self.formula.variables, self.formula.clauses)
        Path("f.cnf").write_text(text)
        weights = self.weighted.weights or {}
        self.all_weighed = len(weights) == 2 * self.formula.variables and row.get("weights") == "competition"
        lines = [f"c p weight {literal} {exact(weight)} 0\n" for literal, weight in weights.items()]
        Path("weighted.cnf").write_text("".join(["c t wmc\n", text, *lines]))

    def checks(self) -> bool:
        return nnf2trace.check(self.formula, "proof", strict=True).count == self.count

    def judged(self) -> Results:
        if self.judge:
            yield from outside(
                "judge", [sys.executable, self.judge, "f.cnf", "proof"], f"^{exact(self.count)}$"
            )


def outside(name: str, command: list[str], expected: str, seconds: int = 600) -> Results:
    if shutil.which(command[0]):
        try:
            said = subprocess.run(command, capture_output=True, text=True, timeout=seconds)
            yield name, bool(re.search(expected, said.stdout + said.stderr, re.MULTILINE))
        except subprocess.TimeoutExpired:
            yield name, None


def mice(case: Case) -> Results:
    for dag in case.dags:
        nnf2trace.translate(case.formula, dag, "proof", format="mice+")
        yield "mice+", case.checks()
        nnf2trace.translate(case.formula, dag, "proof")
        yield "mice", case.checks()
        yield from case.judged()
        yield from outside(
            "sharptrace", ["sharptrace_checker", "proof"], f"root model count: {exact(case.count)}$", 120
        )


def scpog(case: Case) -> Results:
    for dag in case.dags:
        nnf2trace.translate(case.formula, dag, "proof", format="scpog")
        yield "scpog", case.checks()
        yield from outside("cake_scpog", ["cake_scpog", "f.cnf", "proof"], "^s VERIFIED", 60)


def cpog(case: Case) -> Results:
    for dag in case.dags:
        nnf2trace.translate(case.formula, dag, "proof", format="cpog")
        if case.set == "small":
            yield "cpog", case.checks()
        if shutil.which("cpog-check"):
            command = ["cpog-check", "weighted.cnf" if case.all_weighed else "f.cnf", "proof"]
            said = subprocess.run(command, capture_output=True, text=True).stdout
            yield "cpog-check's verdict", "FULL-PROOF SUCCESS" in said
            yield "cpog-check's count", f"Regular model count = {exact(case.count)}\n" in said
            if case.all_weighed:
                theirs = [Fraction(text) for text in re.findall(r"Weighted model count = (\S+)", said)]
                yield "cpog-check's weighted count", theirs == [nnf2trace.count(case.weighted).count]


def search(case: Case) -> Results:
    if case.set == "small":
        nnf2trace.count(case.formula, trace="proof")
        yield "count --trace", case.checks()
        yield from case.judged()
        for to in ("d4", "c2d", "ccdd"):
            nnf2trace.compile(case.formula, "dag", to=to)
            yield (
                f"compile --to {to}",
                nnf2trace.certify(case.formula, "dag", format="mice").count == case.count,
            )


def conversions(case: Case) -> Results:
    for dag in case.dags if case.set == "small" else ():
        nnf2trace.translate(case.formula, dag, "proof")
        nnf2trace.extract(case.formula, "proof", "dag")
        yield "extract", nnf2trace.certify(case.formula, "dag", format="mice").count == case.count
        for to in ("d4", "c2d", "ccdd"):
            nnf2trace.convert(dag, "dag", to=to, smooth=to == "c2d", variables=case.formula.variables)
            yield f"convert --to {to}", nnf2trace.equivalent(dag, "dag").equivalent
            if to != "ccdd" and importlib.util.find_spec("ddnnife"):
                load = f"import ddnnife; print(ddnnife.Ddnnf.from_file('dag', {case.formula.variables}).rc())"
                yield from outside(f"ddnnife on {to}", [sys.executable, "-c", load], f"^{exact(case.count)}$")


def dp(case: Case) -> Results:
    width = dynamic_programming.width(case.formula, Clock())
    if width <= 20:
        yield "dp up to width 20", nnf2trace.count(case.formula, engine="dp").count == case.count
    if width <= 12:
        nnf2trace.count(case.formula, engine="dp", trace="proof")
        yield "dp --trace up to width 12", case.checks()


TASKS: dict[str, Callable[[Case], Results]] = {
    task.__name__: task for task in (mice, scpog, cpog, search, conversions, dp)
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=os.path.abspath, metavar="CORPUS")
    parser.add_argument("tasks", nargs="+", choices=TASKS)
    parser.add_argument(
        "--judge",
        type=os.path.abspath,
        help="a script that takes a formula and a trace, and prints the count",
    )
    parser.add_argument("--only", default="", metavar="PATTERN", help="of the formulas' names")
    options = parser.parse_args()
    warnings.simplefilter("ignore", nnf2trace.Notice)
    sys.set_int_max_str_digits(0)
    corpus = Path(options.corpus)
    formulas, dags = table(corpus / "formulas.tsv"), table(corpus / "dags.tsv")
    totals: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for row in (row for row in formulas if re.search(options.only, row["name"])):
            own = [
                corpus / dag["dag"]
                for dag in dags
                if dag["formula"] == row["name"] and "defective" not in dag["dag"]
            ]
            case = Case(row, corpus, own, options.judge)
            for what, passed in (result for task in options.tasks for result in TASKS[task](case)):
                totals[what, outcome := {True: "passed", False: "FAILED", None: "timed out"}[passed]] += 1
                if not passed:
                    print(f"{row['name']}: {what} {outcome}", flush=True)
    for (what, outcome), number in sorted(totals.items()):
        print(f"{what}: {number} {outcome}")
    return any(outcome == "FAILED" for _, outcome in totals)


if __name__ == "__main__":
    sys.exit(main())
