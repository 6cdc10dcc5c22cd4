"""Fuzzes the native scanner, DAG readers and checkers under AddressSanitizer and UBSan. Needs clang with libFuzzer.

example: python scripts/fuzz.py scanner dags mice mice+ cpog --seconds 600
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from random import Random

import nnf2trace
from circuit_files import MAKERS
from generate import dimacs
from instances import random_formula
from mutate import case
from nnf2trace.formats.grammar import grammar

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ("scanner", "dags", "mice", "mice+", "cpog")


def build(folder: Path) -> Path:
    files = sorted((ROOT / "grammars").glob("*.lark"))
    names = [path.stem for path in files if "\n_statement:" in path.read_text()]  # Lark alone runs the others
    with open(folder / "grammars.inc", "w") as table:
        for name in names:
            rules = [
                f'{{"{rule}", std::vector<std::string>{{{json.dumps(words)[1:-1]}}}}}'
                for rule, words in grammar(name).rules
            ]
            print(f'{{"{name}", {{{", ".join(rules)}}}}},', file=table)
    native, scanner = (ROOT / "nnf2trace" / wing / "native" for wing in ("checking", "formats"))
    sources = [path for path in (native / "check").glob("*.cpp") if path.stem != "bindings"]
    sources += [path for path in (scanner / "dag").glob("*.cpp") if path.stem != "bindings"]
    flags = "-std=c++17 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
    command = [os.environ.get("CXX", "clang++"), *flags.split(), f"-I{native}", f"-I{scanner}", f"-I{folder}"]
    command.append(f"-I{ROOT / 'nnf2trace/core/native'}")
    subprocess.run([*command, ROOT / "tests/fuzz/harness.cpp", *sources, "-o", folder / "fuzzer"], check=True)
    return folder / "fuzzer"


def dag_seed(seed: int) -> str:
    formula, format = random_formula(seed, 6), ("d4", "c2d", "ccdd", "sdd", "dddmp")[seed % 5]
    if format in ("sdd", "dddmp"):
        return MAKERS[format](formula, Random(seed))
    nnf2trace.compile(formula, dag := io.StringIO(), to=format)
    return dag.getvalue()


def scanner_seed(seed: int) -> str:
    formula = random_formula(seed, 6)
    if seed % 8 < 3:
        return dag_seed(seed)
    if seed % 8 < 7:
        return case(("mice", "mice+", "mice+2", "cpog")[seed % 8 - 3], seed)[1]
    return dimacs(formula.variables, formula.clauses)


def checker_seed(target: str, seed: int) -> str:
    """In the form that tests/fuzz/harness.cpp reads."""
    kind = ("mice+", "mice+2", "mice+x")[seed % 5 % 3] if target == "mice+" else target
    formula, proof = case(kind, seed)
    variables = range(1, formula.variables + 1)
    hidden = sum(1 << x for x in variables if formula.shown is not None and x not in formula.shown)
    numbers = [formula.variables, hidden, *(x for clause in formula.clauses for x in (*clause, 0))]
    return f"{' '.join(map(str, numbers))}\n%\n{proof}"


def write_seeds(target: str, folder: Path) -> None:
    folder.mkdir()
    make = {"scanner": scanner_seed, "dags": dag_seed}.get(target, partial(checker_seed, target))
    for seed in range(200):
        (folder / str(seed)).write_text(make(seed))


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("targets", nargs="+", choices=TARGETS)
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        fuzzer = build(Path(scratch))
        for target in options.targets:
            write_seeds(target, corpus := Path(scratch, target))
            limits = [
                f"-max_total_time={options.seconds}",
                "-timeout=10",
                "-max_len=4096",
                "-print_final_stats=1",
                "-verbosity=0",
                "-print_funcs=0",
            ]
            print(target, flush=True)
            if status := subprocess.call([fuzzer, corpus, *limits], env=os.environ | {"FUZZ_TARGET": target}):
                return status  # the input is in the current folder
    return 0


if __name__ == "__main__":
    sys.exit(main())
