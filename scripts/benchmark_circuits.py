"""Certifies the SDDs that PySDD makes of a set of formulas, and the BDDs of CUDD. Needs `pip install pysdd dd`.

CORPUS is a folder as in corpus.py. Times are the CPU seconds of whole processes.

examples:
  python scripts/benchmark_circuits.py CORPUS --set small --keep circuits
  python scripts/benchmark_circuits.py --reading 2000000
"""

import argparse
import io
import json
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nnf2trace
from benchmark import prepare
from corpus import Instance, instances

SLACK = 0.2  # seconds that certifying may take beyond compiling
PYSDD = "from pysdd.cli import main; main(['-c', 'plain.cnf', '-R', 'f.pysdd'])"
# Each clause is conjoined in its turn, while CUDD reorders the variables.
CUDD = """
from dd.cudd import BDD
words = open('plain.cnf').read().split()
bdd = BDD()
bdd.declare(*[f'x{x}' for x in range(1, int(words[2]) + 1)])
formula, clause = bdd.true, bdd.false
for literal in map(int, words[4:]):
    if literal:
        clause |= bdd.var(f'x{literal}') if literal > 0 else ~bdd.var(f'x{-literal}')
    else:
        formula, clause = formula & clause, bdd.false
bdd.dump('f.cudd', [formula], filetype='dddmp')
"""
COMPILERS = {"pysdd": PYSDD, "cudd": CUDD}


def run(command: list[str], folder: Path, limit: int) -> float:
    """Infinite if it fails, or passes the limit. Its output is in the file `stdout`."""
    with open(folder / "stdout", "wb") as out:
        process = subprocess.Popen(
            command, cwd=folder, stdout=out, stderr=subprocess.DEVNULL,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
        )  # fmt: skip
    _, process.returncode, usage = os.wait4(process.pid, 0)
    return math.inf if process.returncode else usage.ru_utime + usage.ru_stime


def compile_once(compiler: str, folder: Path, limit: int) -> float:
    record = folder / f"{compiler}.seconds"
    if not record.exists():
        record.write_text(str(run([sys.executable, "-c", COMPILERS[compiler]], folder, limit)))
    return float(record.read_text())


def certify(compiler: str, instance: Instance, folder: Path, limit: int) -> tuple[float, str]:
    """The time is infinite unless the count is the corpus's, and the DAG was judged."""
    ours = str(Path(sys.executable).with_name("nnf2trace"))
    seconds = run([ours, "certify", "f.cnf", f"f.{compiler}", "--unweighted", "--json"], folder, limit)
    answer = json.loads((folder / "stdout").read_text() or "{}")
    if answer.get("verified") and answer["count"] == instance.models and "dag" in answer:
        return seconds, answer["dag"]
    return math.inf, f"FAILED {str(answer)[:200]}"


def wide_files(nodes: int, width: int = 1000) -> Iterator[tuple[str, list[str]]]:
    """In each format, a graph in layers, where each node has two children in the layer below."""
    layers = nodes // width
    inner = [(n, n // width, n - width, n - n % width - width + 7 * n % width) for n in range(width, nodes)]
    inner += [
        (n + 1, 0, n, 2 * nodes - 3 - n) for n in range(nodes - 1, nodes + width - 2)
    ]  # joins the top layer
    size, ids = width + len(inner), " ".join(map(str, range(layers)))
    yield "c2d", [f"nnf {size} 0 1", *["L 1"] * width, *(f"O {x} 2 {a} {b}" for _, x, a, b in inner)]
    leaves = [f"L {n} 0 1" for n in range(width)]
    yield "sdd", [f"sdd {size}", *leaves, *(f"D {n} {x} 2 {a} {b} {b} {a}" for n, x, a, b in inner)]
    header = f".ver DDDMP-2.0|.varinfo 0|.nnodes {size}|.nvars {layers}|.nsuppvars {layers}|.ids {ids}"
    header += f"|.permids {ids}|.nroots 1|.rootids {size}|.nodes"
    leaves = [f"{n + 1} T 1 0 0" for n in range(width)]
    decisions = (f"{n + 1} {x} {x} {a + 1} -{b + 1}" for n, x, a, b in inner)
    yield "dddmp", [*header.split("|"), *leaves, *decisions, ".end"]


def reading(nodes: int) -> int:
    speeds = {}
    for format, lines in wide_files(nodes):
        text, seconds = "\n".join(lines).encode(), math.inf
        for _ in range(3):
            began = time.process_time()
            nnf2trace.read_dag(io.BytesIO(text))
            seconds = min(seconds, time.process_time() - began)
        speeds[format] = len(text) / 1e6 / seconds
        print(
            f"{format:6} {seconds:.2f} s, {speeds[format]:.0f} MB/s, {speeds[format] / speeds['c2d']:.2f} times c2d's"
        )
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path, nargs="?")
    parser.add_argument(
        "--reading", type=int, metavar="NODES", help="time the readers instead, against c2d's"
    )
    parser.add_argument("--set", default="small")
    parser.add_argument("--names", nargs="+", default=[], help="only these formulas")
    parser.add_argument("--limit", type=int, default=10, help="seconds for a compiler; we get six times that")
    parser.add_argument(
        "--keep", type=Path, help="a folder for the circuits and their times, which a later run reuses"
    )
    options = parser.parse_args()
    if options.reading:
        return reading(options.reading)
    if options.corpus is None:
        parser.error("give a corpus, or --reading")
    times: dict[str, list[tuple[float, float]]] = {compiler: [] for compiler in COMPILERS}
    chosen = [
        own for own in instances(options.corpus, options.set) if own.name in (options.names or [own.name])
    ]
    with tempfile.TemporaryDirectory() as scratch:
        for instance in chosen:
            (folder := Path(options.keep or scratch, instance.name)).mkdir(parents=True, exist_ok=True)
            prepare(options.corpus, instance, folder)
            for compiler, pairs in times.items():
                if (theirs := compile_once(compiler, folder, options.limit)) < math.inf:
                    ours, verdict = certify(compiler, instance, folder, 6 * options.limit)
                    pairs.append((theirs, ours))
                    print(
                        f"{instance.name:32} {compiler:6} {theirs:6.2f} s, ours {ours:6.2f} s, {verdict}",
                        flush=True,
                    )
    for compiler, pairs in times.items():
        if pairs:
            excess = [ours - theirs for theirs, ours in pairs]
            print(
                f"{compiler} compiles {len(pairs)} of {len(chosen)}, and {sum(map(math.isfinite, excess))} certify; "
                f"our time less its own: median {statistics.median(excess):+.2f} s, at most {max(excess):+.2f} s, "
                f"within {SLACK} s for {sum(seconds <= SLACK for seconds in excess)}"
            )
    return any(ours == math.inf for pairs in times.values() for _, ours in pairs)


if __name__ == "__main__":
    sys.exit(main())
