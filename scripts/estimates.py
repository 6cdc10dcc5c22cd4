"""How close `estimate` comes to a corpus's known counts, and how often its interval holds them. Two runs at a time.

CORPUS is a folder as in corpus.py. Weights are ignored, but in the competition's set. Where no count is known, the
runs are held against each other, and against the lower bound that `certify` proves in the same time.

With --peers, KCBox's PartialKC runs if it is on PATH, and ApproxMC if pyapproxmc is installed. Each gets the same time,
and half as much again to answer. Neither projects or weighs.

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
from functools import partial
from itertools import combinations, product
from pathlib import Path
from typing import Any, NamedTuple

import generate
from benchmark import prepare
from corpus import Instance, contents, instances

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
CLOSE, NEAR, NARROW = 1.2, 5, 10
ROUNDING = 1e-5  # of a logarithm in a table


class Case(NamedTuple):
    name: str
    file: Path
    known: Decimal | None
    is_rounded: bool  # it is the competition's, with its weights

    @property
    def flags(self) -> list[str]:
        return ["--json", "--quiet", *["--unweighted"] * (not self.is_rounded)]

    def ratio(self, text: str) -> float:
        """Its decimal logarithm. With no known count, that of the number itself."""
        top, _, bottom = text.partition("/")
        value, count = Decimal(top) / Decimal(bottom) if bottom else Decimal(top), self.known or Decimal(1)
        logarithm = float((value / count).log10())
        if value == count or (self.is_rounded and abs(logarithm) < ROUNDING):
            return 0
        return logarithm or math.copysign(1e-300, value - count)


class Run(NamedTuple):
    """Figures are those of `Case.ratio`."""

    name: str
    seconds: float
    best: float = math.inf  # if there was no answer
    is_exact: bool = False
    bounds: tuple[float, float] = (-math.inf, math.inf)
    interval: tuple[float, float] | None = None
    fault: str = ""
    probable_lower: float = -math.inf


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


def ours(case: Case, seed: int, way: str, options: argparse.Namespace) -> Run:
    trace, seconds = case.file.with_name(f"{seed}-{options.ways.index(way)}.trace"), options.seconds
    command = [OURS, "estimate", case.file, "--timeout", seconds, "--seed", seed, *case.flags, *way.split()]
    said, took = answer(command + ["--trace", trace] * options.trace, 2 * seconds + 10)
    stated: dict[str, Any] = json.loads(said or "{}")
    if "lower" not in stated:
        return Run(case.name, took, fault="no answer")
    lower, best, upper, probable = (
        case.ratio(stated[key]) for key in ("lower", "best", "upper", "probable_lower")
    )
    faults = {
        "wrong bounds": case.known is not None and not lower <= 0 <= upper,
        "best is out of bounds": not lower <= best <= upper,
        "late": took > seconds + max(2, 0.05 * seconds),
    }
    if options.trace:
        checked = json.loads(answer([OURS, "check", case.file, trace, *case.flags], 10 * seconds)[0] or "{}")
        faults["not as verified"] = any(
            stated[key] != checked.get(key) for key in ("lower", "upper", "verified")
        )
        trace.unlink(missing_ok=True)
    ends = stated["interval"] and (case.ratio(stated["interval"][0]), case.ratio(stated["interval"][1]))
    fault = ", ".join(fault for fault, found in faults.items() if found)
    return Run(case.name, took, best, stated["count"] is not None, (lower, upper), ends, fault, probable)


def certified(case: Case, seconds: float, *, or_bounds: bool) -> float | None:
    """The lower bound that `certify` proves."""
    command = [OURS, "certify", case.file, *case.flags, *["--timeout", seconds] * or_bounds]
    said, _ = answer(command, 2 * seconds + 10 if or_bounds else seconds)
    lower = json.loads(said or "{}").get("lower")
    return None if lower is None else case.ratio(lower)


def peer(which: str, case: Case, seed: int, seconds: float) -> Run:
    plain = case.file.with_name("plain.cnf")
    command = ["PartialKC", "--time", math.ceil(seconds), "--seed", seed, plain]
    if which == "ApproxMC":
        command = [sys.executable, "-c", APPROXMC, plain, seed]
    said, took = answer(command, 1.5 * seconds)
    found = re.findall(
        r"^(?:c s approx|Number of models:|The final model count:) *([\d.e+]+)", said, re.MULTILINE
    )
    return Run(case.name, took, case.ratio(found[-1])) if found else Run(case.name, took, fault="no answer")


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
        case = Case("", scratch / "plain.cnf", Decimal(count), is_rounded=False)
        if abs(peer(which, case, 1, 10).best) > math.log10(1.5):
            sys.exit(f"the driver of {which} does not give the count {count}")
    return True


def line(run: Run) -> str:
    text = f"{run.name:30} {run.seconds:5.1f} s"
    if run.is_exact or run.best == math.inf:
        return f"{text} {'exact' * run.is_exact} {run.fault}"
    interval = " to ".join(f"1e{end:.3f}" for end in run.interval or ()) or "none"
    bounds = f", interval {interval}, bounds 1e{run.bounds[0]:.1f} to 1e{run.bounds[1]:.1f}"
    return f"{text} 1e{run.best:.3f}{bounds * (run.bounds[1] < math.inf)} {run.fault}"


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
        misses = [max(low, -high) for low, high in intervals if not low <= 0 <= high]
        print(
            f"  of {len(inexact)} that are not, {len(intervals)} have an interval, "
            f"{sum(width <= math.log10(NARROW) for width in widths)} with ends within a factor {NARROW}\n"
            f"  {len(misses)} of them miss the count, by at most 1e{max(misses, default=0):.2f}\n"
            f"  at the median, its ends are a factor {10 ** statistics.median(widths):.2f} apart, "
            f"and the bounds 1e{lower:.1f} and 1e{upper:.1f} of the count"
        )


def contradictions(name: str, runs: Sequence[Run], proved: float | None) -> int:
    """Among the runs on a formula with no known count."""
    intervals, bests = [run.interval for run in runs if run.interval], [run.best for run in runs]
    bests = [best for best in bests if best < math.inf] or [math.inf]
    lower = max(proved or -math.inf, *(max(run.bounds[0], run.probable_lower) for run in runs))
    apart = sum(a[1] < b[0] or b[1] < a[0] for a, b in combinations(intervals, 2))
    below = sum(high < lower for _, high in intervals)
    print(
        f"{name}: {len(intervals)} of {len(runs)} have an interval; {apart} pairs exclude each other, and {below} "
        f"lie below the best lower bound, 1e{lower:.3f}\n"
        f"  best is from 1e{min(bests):.3f} to 1e{max(bests):.3f}, and certify proves 1e{proved or -math.inf:.3f}"
    )
    return apart + below


def half(instance: Instance, place: int) -> int:
    """The competition's public formulas have odd numbers."""
    number = re.search(r"-t\d-(\d+)$", instance.name)
    return 1 + (int(number[1]) // 2 if number else place) % 2


def case_of(instance: Instance, corpus: Path, scratch: Path) -> Case:
    (folder := scratch / instance.name).mkdir()
    if ".cnf" in instance.file.suffixes:
        prepare(corpus, instance, folder)
    else:
        (folder / "f.cnf").write_bytes(contents(instance.file))
    if (logarithm := instance.row.get("log10 count", "?")) != "?":
        return Case(instance.name, folder / "f.cnf", 10 ** Decimal(logarithm), is_rounded=True)
    return Case(
        instance.name,
        folder / "f.cnf",
        Decimal(instance.models) if instance.models else None,
        is_rounded=False,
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
    add("--half", type=int, choices=[1, 2], help="every second formula; tune on half 1 only")
    add("--ways", nargs="+", default=[""], metavar="FLAGS", help="of estimate, as in ' --easy-bound 8'")
    add("--unknown", action="store_true", help="the formulas with no known count, and not the others")
    add("--unfinished", action="store_true", help="only those that certify does not count in that time")
    add("--trace", action="store_true", help="and check it")
    add("--peers", action="store_true", help="with the first seed")
    options = parser.parse_args()
    listed = [
        one
        for place, one in enumerate(instances(options.corpus, *options.sets))
        if re.search(options.only, one.name) and options.half in (None, half(one, place))
    ]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        peers = [who for who in ("PartialKC", "ApproxMC") if options.peers and trusted(who, Path(scratch))]
        cases = [case_of(one, options.corpus, Path(scratch)) for one in listed]
        cases = [case for case in cases if (case.known is None if options.unknown else case.known)]
        proved = {}
        if options.unknown or options.unfinished:
            prove = partial(certified, seconds=options.seconds, or_bounds=options.unknown)
            proved = dict(zip(cases, pool.map(prove, cases), strict=True))
            cases = [case for case in cases if options.unknown or proved[case] is None]
        pending = []
        for case in cases:
            for seed, way in product(options.seeds, options.ways):
                pending.append(("nnf2trace", pool.submit(ours, case, seed, way, options)))
            pending += [
                (who, pool.submit(peer, who, case, options.seeds[0], options.seconds)) for who in peers
            ]
        runs: dict[str, list[Run]] = {}
        for who, future in pending:
            runs.setdefault(who, []).append(future.result())
            print(f"{who:10}", line(future.result()), flush=True)
    faults = sum(bool(run.fault) for run in runs["nnf2trace"])
    for case in cases if options.unknown else ():
        faults += contradictions(
            case.name, [run for run in runs["nnf2trace"] if run.name == case.name], proved[case]
        )
    for who, own in () if options.unknown else runs.items():
        report(who, own)
    return faults > 0


if __name__ == "__main__":
    sys.exit(main())
