"""`compile` beside d4solver in one run: CPU seconds of whole processes, all threads included, and memory.

CORPUS is a folder as in corpus.py. Each job reads the formula without weights, and writes its DAG to a file.

examples:
  python scripts/compiling.py --corpus CORPUS --set speed
  python scripts/compiling.py --corpus CORPUS --set reach --seconds 10 --jobs d4solver compile
  python scripts/compiling.py --pigeons 7 18 --memory 200 --jobs compile unverified c2d ccdd
"""

import argparse
import json
import math
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import generate
from benchmark import D4SOLVER, prepare, summary
from corpus import instances

OURS = [str(Path(sys.executable).with_name("nnf2trace"))]
COMPILE = [*OURS, "compile", "plain.cnf", "--quiet"]


class Job(NamedTuple):
    command: list[str]
    dag: str  # the file that it writes, or that it certifies


JOBS = {
    "d4solver": Job([sys.executable, *D4SOLVER.split()[1:]], "v2.nnf"),
    "compile": Job([*COMPILE, "-o", "d4.nnf"], "d4.nnf"),
    "unverified": Job([*COMPILE, "--no-verify", "-o", "unverified.nnf"], "unverified.nnf"),
    "unprepared": Job([*COMPILE, "--no-preprocess", "-o", "unprepared.nnf"], "unprepared.nnf"),
    "c2d": Job([*COMPILE, "--to", "c2d", "--smooth", "-o", "c2d.nnf"], "c2d.nnf"),
    "ccdd": Job([*COMPILE, "--to", "ccdd", "-o", "ccdd"], "ccdd"),
    "certify": Job([*OURS, "certify", "plain.cnf", "d4.nnf", "--quiet", "--json"], "d4.nnf"),
}


class Run(NamedTuple):
    seconds: float = math.inf  # if it did not finish
    memory: int = 0
    size: int = 0  # of the DAG


def run(job: Job, folder: Path, seconds: int, mebibytes: int | None, models: str | None) -> Run:
    """Exits if a job of ours ends in any other way than with a right answer or at the limit."""
    is_compile = job.command[: len(COMPILE)] == COMPILE
    command = job.command + ["--memory", f"{mebibytes}M"] * (is_compile and mebibytes is not None)
    if "certify" in command and not (folder / job.dag).exists():
        return Run()
    with tempfile.TemporaryFile() as out:
        limited = ["sh", "-c", f'ulimit -t {seconds} && exec "$@"', "sh", *command]
        process = subprocess.Popen(limited, cwd=folder, stdout=out)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        is_stopped = -os.waitstatus_to_exitcode(process.returncode) in (signal.SIGKILL, signal.SIGXCPU)
        if is_stopped or (process.returncode and command[0] != OURS[0]):
            return Run()
        out.seek(0)
        if process.returncode or ("--json" in command and models not in (None, json.load(out)["count"])):
            sys.exit(f"{' '.join(command)} failed, or gave a wrong count")
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024, (folder / job.dag).stat().st_size)


def formulas(options: argparse.Namespace) -> Iterator[tuple[str, Path, str | None]]:
    """Each one's name, the folder that has it as plain.cnf, and its count."""
    for instance in instances(options.corpus, options.set)[options.part] if options.corpus else []:
        with tempfile.TemporaryDirectory() as scratch:
            prepare(options.corpus, instance, Path(scratch))
            yield instance.name, Path(scratch), instance.models
    for n, holes in options.pigeons:
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "plain.cnf").write_text(generate.pigeons(n, holes))
            yield f"{n} pigeons in {holes} holes", Path(scratch), str(math.perm(holes, n))


def report(runs: dict[str, list[Run]], mebibytes: int | None) -> None:
    for job, own in runs.items():
        done = [one for one in own if one.size]
        print(f"\n{job}: {len(done)} of {len(own)} finish, in {sum(one.seconds for one in done):.1f} s")
        if (peer := "compile" if job == "certify" else "d4solver") in runs and job != peer:
            both = [(ours, theirs) for ours, theirs in zip(own, runs[peer], strict=True) if theirs.size]
            print(f"  time to {peer}'s:", summary([ours.seconds / theirs.seconds for ours, theirs in both]))
            if job != "certify":
                print("  size to its size:", summary([a.size / b.size for a, b in both if a.size]))
        if mebibytes and job not in ("d4solver", "certify"):
            shares = [one.memory / (3 * one.size + mebibytes * 2**20) for one in done]
            print("  memory to 3 times the DAG's size plus --memory:", summary(shares))


def part(text: str) -> slice:
    start, stop = map(int, text.split(":"))
    return slice(start, stop)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--corpus", type=Path)
    parser.add_argument("--set", default="speed")
    parser.add_argument("--part", type=part, default=slice(None), metavar="FROM:TO", help="of the set")
    parser.add_argument("--pigeons", type=int, nargs=2, action="append", default=[], metavar=("N", "HOLES"))
    parser.add_argument("--jobs", nargs="+", choices=JOBS, default=["d4solver", "compile", "certify"])
    parser.add_argument("--seconds", type=int, default=120, help="the limit for each job")
    parser.add_argument("--memory", type=int, metavar="MIB", help="for compile")
    options = parser.parse_args()
    runs: dict[str, list[Run]] = {job: [] for job in JOBS if job in options.jobs}
    print(f"{'seconds, MB of memory, MB of DAG':32}", *(f"{job:>21}" for job in runs))
    for name, folder, models in formulas(options):
        row = [run(JOBS[job], folder, options.seconds, options.memory, models) for job in runs]
        for own, one in zip(runs.values(), row, strict=True):
            own.append(one)
        cells = [f"{one.seconds:8.2f} {one.memory / 1e6:5.0f} {one.size / 1e6:6.1f}" for one in row]
        print(f"{name:32}", *cells, flush=True)
    report(runs, options.memory)


if __name__ == "__main__":
    main()
