"""How close `estimate` comes to a corpus's known counts, and how often its interval holds them. Two runs at a time.

CORPUS is a folder as in corpus.py. Weights are ignored. With --peers, KCBox's PartialKC runs if it is on PATH, and
ApproxMC if pyapproxmc is installed; each gets the same time, and half as much again to answer. Neither projects.

example: python scripts/estimates.py CORPUS --sets hard --seconds 20 --seeds 1 2 3 --peers
"""

import argparse
import importlib.util
import json
import math
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import generate
from benchmark import prepare
from corpus import Instance, instances

OURS = str(Path(sys.executable).with_name("nnf2trace"))
# pyapproxmc leaves out a factor 2 for each variable that it finds to be free, even after eliminating others.
# So it gets one more variable, which when false fixes all the rest. Then none is free, and there is one more model.
APPROXMC = """
import sys, nnf2trace, pyapproxmc
sys.set_int_max_str_digits(0)
formula, counter = nnf2trace.read_formula(sys.argv[1]), pyapproxmc.Counter(seed=int(sys.argv[2]))
switch = formula.variables + 1
counter.add_clauses([[*clause, -switch] for clause in formula.clauses] + [[x, switch] for x in range(1, switch)])
cell, hashes = counter.count(list(range(1, switch + 1)))
print("c s approx", (cell << hashes) - 1)
"""
CLOSE, NEAR = 1.2, 5


class Run(NamedTuple):
    """Figures are decimal logarithms of ratios to the count."""

    name: str
    seconds: float
    best: float = math.inf  # if there was no answer
    is_exact: bool = False
    bounds: tuple[float, float] = (-math.inf, math.inf)
    interval: tuple[float, float] | None = None
    fault: str = ""


def ratio(text: str, count: str) -> float:
    if Decimal(text) == Decimal(count):
        return 0
    return float((Decimal(text) / Decimal(count)).log10()) or math.copysign(
        1e-300, Decimal(text) - Decimal(count)
    )


def answer(command: Sequence[object], seconds: float) -> tuple[str, float]:
    began = time.perf_counter()
    try:
        said = subprocess.run(
            list(map(str, command)),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            timeout=seconds,
        ).stdout
    except subprocess.TimeoutExpired:
        said = ""
    return said, time.perf_counter() - began


def ours(name: str, count: str, folder: Path, seed: int, options: argparse.Namespace) -> Run:
    formula, trace, seconds = folder / "f.cnf", folder / f"{seed}.trace", options.seconds
    flags = ["--unweighted", "--json", "--quiet"]
    command = [OURS, "estimate", formula, "--timeout", seconds, "--seed", seed, *flags]
    command += ["--easy-bound", options.easy_bound] * (options.easy_bound is not None)
    command += ["--no-preprocess"] * options.no_preprocess + ["--trace", trace] * options.trace
    said, took = answer(command, 2 * seconds + 10)
    if not said:
        return Run(name, took, fault="no answer")
    stated: dict[str, Any] = json.loads(said)
    lower, best, upper = (ratio(stated[key], count) for key in ("lower", "best", "upper"))
    faults = {"wrong bounds": not lower <= 0 <= upper, "best is out of bounds": not lower <= best <= upper}
    faults["late"] = took > seconds + max(2, 0.05 * seconds)
    if options.trace:
        checked = json.loads(answer([OURS, "check", formula, trace, *flags], 10 * seconds)[0] or "{}")
        faults["not as verified"] = any(
            stated[key] != checked.get(key) for key in ("lower", "upper", "verified")
        )
        trace.unlink(missing_ok=True)
    ends = stated["interval"] and (ratio(stated["interval"][0], count), ratio(stated["interval"][1], count))
    fault = ", ".join(fault for fault, found in faults.items() if found)
    return Run(name, took, best, stated["count"] is not None, (lower, upper), ends, fault)


def peer(which: str, name: str, count: str, folder: Path, seed: int, seconds: float) -> Run:
    command = ["PartialKC", "--time", math.ceil(seconds), "--seed", seed, folder / "plain.cnf"]
    if which == "ApproxMC":
        command = [sys.executable, "-c", APPROXMC, folder / "plain.cnf", seed]
    said, took = answer(command, 1.5 * seconds)
    found = re.findall(
        r"^(?:c s approx|Number of models:|The final model count:) *([\d.e+]+)", said, re.MULTILINE
    )
    return Run(name, took, ratio(found[-1], count)) if found else Run(name, took, fault="no answer")


def trusted(which: str, scratch: Path) -> bool:
    """Whether the peer is there, and its driver gives about the right counts of small formulas with free variables."""
    if not (shutil.which(which) if which == "PartialKC" else importlib.util.find_spec("pyapproxmc")):
        return False
    known = [(generate.queens(6), 4), (generate.pigeons(4), 1680), (generate.clause(20), 2**20 - 1)]
    known.append((generate.pigeons(4).replace("cnf 32", "cnf 37"), 1680 * 2**5))
    known.append(("p cnf 6 5\n1 0\n1 2 0\n3 4 0\n5 6 0\n5 -6 0\n", 12))
    known.append(("p cnf 5 4\n-1 2 0\n-1 3 0\n1 -2 -3 0\n4 5 0\n", 12))
    for text, count in known:
        (scratch / "plain.cnf").write_text(text)
        if abs(peer(which, "", str(count), scratch, 1, 10).best) > math.log10(1.5):
            sys.exit(f"the driver of {which} does not give the count {count}")
    return True


def line(run: Run) -> str:
    text = f"{run.name:30} {run.seconds:5.1f} s"
    if run.is_exact or run.best == math.inf:
        return f"{text} {'exact' * run.is_exact} {run.fault}"
    interval = " to ".join(f"{10 ** min(end, 99):.3g}" for end in run.interval or ()) or "none"
    bounds = f", interval {interval}, bounds 1e{run.bounds[0]:.1f} to 1e{run.bounds[1]:.1f}"
    return f"{text} {10 ** min(run.best, 99):.3g}{bounds * (run.bounds[1] < math.inf)} {run.fault}"


def report(who: str, runs: Sequence[Run]) -> None:
    close, near = (sum(abs(run.best) <= math.log10(factor) for run in runs) for factor in (CLOSE, NEAR))
    answered = [run for run in runs if run.best < math.inf]
    print(f"{who}: {len(answered)} of {len(runs)} answer, {close} within {CLOSE}, {near} within {NEAR}")
    if who != "nnf2trace":
        return
    print(
        f"  exact: {sum(run.is_exact for run in runs)}; faults:", [r.name for r in runs if r.fault] or "none"
    )
    if inexact := [run for run in answered if not run.is_exact]:
        intervals = [run.interval for run in inexact if run.interval]
        widths = [high - low for low, high in intervals] + [math.inf] * (len(inexact) - len(intervals))
        lower, upper = (statistics.median(run.bounds[end] for run in inexact) for end in (0, 1))
        print(
            f"  of {len(inexact)} that are not, {len(intervals)} have an interval, and "
            f"{sum(low <= 0 <= high for low, high in intervals)} hold the count\n"
            f"  at the median, its ends are a factor {10 ** statistics.median(widths):.2f} apart, "
            f"and the bounds 1e{lower:.1f} and 1e{upper:.1f} of the count"
        )


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("corpus", type=Path, metavar="CORPUS")
    add("--sets", nargs="+", default=["hard"])
    add("--only", default="", metavar="PATTERN", help="of the formulas' names")
    add("--seconds", type=float, default=20)
    add("--seeds", type=int, nargs="+", default=[1])
    add("--easy-bound", type=int, metavar="N")
    add("--no-preprocess", action="store_true")
    add("--trace", action="store_true", help="and check it")
    add("--peers", action="store_true", help="with the first seed")
    options = parser.parse_args()
    listed = [one for one in instances(options.corpus, *options.sets) if re.search(options.only, one.name)]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        peers = [who for who in ("PartialKC", "ApproxMC") if options.peers and trusted(who, Path(scratch))]

        def folder(instance: Instance) -> Path:
            (own := Path(scratch, instance.name)).mkdir()
            prepare(options.corpus, instance, own)
            return own

        cases = [(one.name, one.models, folder(one)) for one in listed if one.models]
        pending = []
        for case in cases:
            pending += [("nnf2trace", pool.submit(ours, *case, seed, options)) for seed in options.seeds]
            pending += [
                (who, pool.submit(peer, who, *case, options.seeds[0], options.seconds)) for who in peers
            ]
        runs: dict[str, list[Run]] = {}
        for who, future in pending:
            runs.setdefault(who, []).append(future.result())
            print(f"{who:10}", line(future.result()), flush=True)
    for who, own in runs.items():
        report(who, own)
    return any(run.fault for run in runs["nnf2trace"])


if __name__ == "__main__":
    sys.exit(main())
