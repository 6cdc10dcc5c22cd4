"""How many hard formulas each counter finishes in a limit of CPU time, all threads included, two at a time.

CORPUS is a folder as in corpus.py. Weights are ignored, but for --weighted and --exact-weights.
Ganak runs if pyganak is installed, and TiDiDi if tididi-cnf is. One run gives the figures for every shorter limit too.

example: python scripts/reach.py CORPUS --seconds 10 60 --plot reach.svg
"""

import argparse
import importlib.util
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmark import cactus
from corpus import Instance, contents, instances

OURS = [str(Path(sys.executable).with_name("nnf2trace"))]
FLAGS = ["--unweighted", "--json", "--quiet"]
GANAK = """
import json, sys, nnf2trace, pyganak
sys.set_int_max_str_digits(0)
formula, counter = nnf2trace.read_formula(sys.argv[1], unweighted=True), pyganak.Counter()
counter.new_vars(formula.variables)
counter.add_clauses([list(clause) for clause in formula.clauses])
if formula.shown is not None:
    counter.set_sampling_set(sorted(formula.shown))
print(json.dumps({"count": str(counter.count())}))
"""
TIDIDI = """
import json, resource, sys, tididi_cnf
sys.set_int_max_str_digits(0)
seconds = resource.getrlimit(resource.RLIMIT_CPU)[0]
print(json.dumps({"count": str(tididi_cnf.count_file(sys.argv[1], mode="mc", time_limit_ms=1000 * seconds).count)}))
"""
PEERS = {"ganak": "pyganak", "tididi": "tididi_cnf"}
COUNTERS = {
    "certify": [*OURS, "certify", *FLAGS],
    "count": [*OURS, "count", *FLAGS],
    "ganak": [sys.executable, "-c", GANAK],
    "tididi": [sys.executable, "-c", TIDIDI],
}
FORMAL_SECONDS = 300
ROUNDING, LOGARITHMS_ROUNDING = 1e-15, 1e-5


class Run(NamedTuple):
    seconds: float  # infinite if it did not finish
    answer: str | None = None
    mebibytes: float = 0


Runs = Mapping[str, Mapping[str, Run]]  # by counter and by formula


def run(command: list[str], formula: Path, seconds: int) -> Run:
    with tempfile.TemporaryFile() as out:
        limited = ["sh", "-c", f'ulimit -t {seconds} && exec "$@"', "sh", *command, str(formula)]
        process = subprocess.Popen(limited, stdout=out, stderr=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            return Run(math.inf)
        out.seek(0)
        return Run(
            usage.ru_utime + usage.ru_stime, json.loads(out.readlines()[-1])["count"], usage.ru_maxrss / 1024
        )


def report(runs: Runs, seconds: int) -> None:
    done = {counter: {name for name in own if own[name].seconds <= seconds} for counter, own in runs.items()}
    print(f"\nin {seconds} s:", ", ".join(f"{counter} {len(names)}" for counter, names in done.items()))
    for counter, peer in product(done.keys() - PEERS, done.keys() & PEERS):
        print(f"  {counter} loses to {peer} on:", *sorted(done[peer] - done[counter]) or ["none"])
    if "certify" in runs and done.get("count"):
        ratios = [runs["certify"][name].seconds / runs["count"][name].seconds for name in done["count"]]
        print(f"  certify to count, where that finishes: median {statistics.median(ratios):.2f}")


def is_disputed(instance: Instance, answers: set[str]) -> bool:
    if len(answers | ({instance.models} - {None})) > 1:
        return True
    if (listed := instance.row.get("log10 count", "?")) == "?" or not answers:
        return False
    value = abs(Fraction(*answers))
    found = math.log10(value.numerator) - math.log10(value.denominator) if value else -math.inf
    return not math.isclose(found, float(listed), rel_tol=LOGARITHMS_ROUNDING, abs_tol=LOGARITHMS_ROUNDING)


def weigh(listed: Iterable[Instance], seconds: int, pool: ThreadPoolExecutor) -> list[str]:
    """The formulas whose weighted count differs from the table's, which may be rounded."""
    weighted = [instance for instance in listed if instance.row.get("weighted count", "-") not in "-?"]
    command = [word for word in COUNTERS["certify"] if word != "--unweighted"]
    errors = {
        instance.name: abs(Fraction(one.answer) / Fraction(instance.row["weighted count"]) - 1)
        for instance, one in zip(
            weighted, pool.map(lambda instance: run(command, instance.file, seconds), weighted), strict=True
        )
        if one.answer
    }
    print(
        f"\n{len(errors)} of {len(weighted)} weighted counts finish, "
        f"within {float(max(errors.values(), default=0)):.1e} of the table's"
    )
    return [name for name, error in errors.items() if error > ROUNDING]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("--set", default="reach")
    parser.add_argument("--counters", nargs="+", choices=COUNTERS, default=["certify", "count", "ganak"])
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="the formulas that have this in their names"
    )
    parser.add_argument("--exact-weights", action="store_true", help="our own counters keep the weights")
    parser.add_argument("--seconds", type=int, nargs="+", default=[10])
    parser.add_argument(
        "--formal", action="store_true", help="then repeat with --formal what certify finished first"
    )
    parser.add_argument(
        "--weighted", action="store_true", help="then certify those with a column `weighted count` by weight"
    )
    parser.add_argument("--plot", metavar="FILE")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    counters = [c for c in options.counters if c not in PEERS or importlib.util.find_spec(PEERS[c])]
    if options.exact_weights:
        for ours in COUNTERS.keys() - PEERS:
            COUNTERS[ours].remove("--unweighted")
    listed = {own.name: own for own in instances(options.corpus, options.set) if options.only in own.name}
    runs: dict[str, dict[str, Run]] = {counter: {} for counter in counters}
    disputed = []
    print(f"{'CPU seconds':30}", *(f"{counter:>8}" for counter in counters))
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        pending = {}
        for name, instance in listed.items():
            (formula := Path(scratch, name)).write_bytes(contents(instance.file))
            pending[name] = [pool.submit(run, COUNTERS[c], formula, max(options.seconds)) for c in counters]
        for name, futures in pending.items():
            for counter, future in zip(counters, futures, strict=True):
                runs[counter][name] = future.result()
            print(f"{name:30}", *(f"{own[name].seconds:8.2f}" for own in runs.values()), flush=True)
            if is_disputed(listed[name], {answer for own in runs.values() if (answer := own[name].answer)}):
                disputed.append(name)
        if options.weighted:
            finished = [listed[name] for name, one in runs["certify"].items() if one.answer]
            disputed += weigh(finished, max(options.seconds), pool)
        if options.formal:
            easy = [name for name in listed if runs["certify"][name].seconds <= min(options.seconds)]
            command = [*COUNTERS["certify"], "--formal"]
            formal = list(pool.map(lambda name: run(command, Path(scratch, name), FORMAL_SECONDS), easy))
            agreed = [
                one
                for name, one in zip(easy, formal, strict=True)
                if one.answer == runs["certify"][name].answer
            ]
            print(
                f"\n--formal gives the same count on {len(agreed)} of {len(easy)}, in at most "
                f"{max(one.seconds for one in agreed):.1f} s and {max(one.mebibytes for one in agreed):.0f} MiB"
            )
    for seconds in options.seconds:
        report(runs, seconds)
    print("counts that differ from the table's or from each other:", *disputed or ["none"])
    if options.plot:
        times = {counter: [one.seconds for one in own.values()] for counter, own in runs.items()}
        cactus(times, {"certify", "count"}, options.plot)
    return bool(disputed)


if __name__ == "__main__":
    sys.exit(main())
