"""How many hard formulas each counter finishes in a limit of CPU time, all threads included, two at a time.

CORPUS is a folder as in corpus.py. Weights are ignored, but for --weighted.
Ganak runs if pyganak is installed. One run gives the figures for every shorter limit too.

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
COUNTERS = {
    "certify": [*OURS, "certify", *FLAGS],
    "count": [*OURS, "count", *FLAGS],
    "ganak": [sys.executable, "-c", GANAK],
}
FORMAL_SECONDS = 300
ROUNDING = 1e-15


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
    for counter in [counter for counter in done if counter != "ganak" and "ganak" in done]:
        print(f"  {counter} loses to Ganak on:", *sorted(done["ganak"] - done[counter]) or ["none"])
    if "certify" in runs and done.get("count"):
        ratios = [runs["certify"][name].seconds / runs["count"][name].seconds for name in done["count"]]
        print(f"  certify to count, where that finishes: median {statistics.median(ratios):.2f}")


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
    parser.add_argument("--counters", nargs="+", choices=COUNTERS, default=list(COUNTERS))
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
    counters = [c for c in options.counters if c != "ganak" or importlib.util.find_spec("pyganak")]
    listed = {instance.name: instance for instance in instances(options.corpus, options.set)}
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
            if len({listed[name].models, *(own[name].answer for own in runs.values())} - {None}) > 1:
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
