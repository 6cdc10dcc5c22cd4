"""Of the formulas that `certify` counts quickly, how many each query answers, in limits of CPU time.

CORPUS is a folder as in corpus.py. The formulas keep their weights and shown variables, and run one at a time.
Each run is added to the file RESULTS as it ends, and is not repeated, so the script can be stopped and started again.
To hold two releases to the same formulas, give the second the first one's file with --counted-by.

example: python scripts/query_reach.py CORPUS results.tsv --command "python -m nnf2trace"
"""

import argparse
import math
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from corpus import contents, located, table

SETS = ("reach", "projected", "competition")
SECONDS = {"certify": 5, "sample": 15, "mpe": 15, "marginals": 30}
FLAGS = {"sample": ["--samples", "1000"]}
UNUSABLE_INPUT = 2


class Results:
    """The CPU seconds and the exit status of each run, by task and formula."""

    def __init__(self, path: Path) -> None:
        self.path = path
        rows = [line.split("\t") for line in path.read_text().splitlines()] if path.exists() else []
        self.runs = {(task, name): (float(seconds), int(status)) for task, name, seconds, status in rows}

    def add(self, task: str, name: str, seconds: float, status: int) -> None:
        self.runs[task, name] = seconds, status
        with open(self.path, "a") as file:
            print(task, name, f"{seconds:.2f}", status, sep="\t", file=file)

    def finished(self, task: str, name: str) -> bool:
        seconds, status = self.runs.get((task, name), (math.inf, 0))
        return status == 0 and seconds <= SECONDS[task]


def limited(command: list[str], seconds: int) -> tuple[float, int]:
    """The CPU seconds that it took, and its exit status, which is negative if it was stopped."""
    shell = ["sh", "-c", f'ulimit -c 0 && ulimit -t {seconds} && exec "$@"', "sh"]
    process = subprocess.Popen([*shell, *command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime, process.returncode


def run(command: list[str], task: str, formula: Path) -> tuple[float, int]:
    with tempfile.NamedTemporaryFile(suffix=".cnf") as plain:
        plain.write(contents(formula))
        plain.flush()
        return limited([*command, task, plain.name, "--quiet", *FLAGS.get(task, [])], SECONDS[task])


def report(results: Results, task: str, names: list[str]) -> None:
    missed = [name for name in names if not results.finished(task, name)]
    refused = [name for name in missed if results.runs[task, name][1] == UNUSABLE_INPUT]
    times = [results.runs[task, name][0] for name in names if name not in missed]
    print(
        f"{task}: {len(times)} of {len(names)} in {SECONDS[task]} s ({len(times) / len(names):.1%}), "
        f"in a median {statistics.median(times or [math.inf]):.2f} s"
    )
    print("  not finished:", *[name for name in missed if name not in refused] or ["none"])
    print("  refused:", *refused or ["none"], flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("results", type=Path, metavar="RESULTS")
    parser.add_argument("--command", type=shlex.split, default=[sys.executable, "-m", "nnf2trace"])
    parser.add_argument("--counted-by", type=Path, metavar="RESULTS", help="take `certify`'s runs from here")
    parser.add_argument("--queries", nargs="*", choices=list(SECONDS)[1:], default=list(SECONDS)[1:])
    parser.add_argument("--report", action="store_true", help="run nothing, and sum up what RESULTS has")
    options = parser.parse_args()
    formulas = {
        row["name"]: located(options.corpus / folder / f"{row['name']}.cnf")
        for folder in SETS
        for row in table(options.corpus / f"{folder}.tsv")
    }
    # Shuffled, so that a run that is cut short is a fair sample.
    names = Random(0).sample(list(formulas), len(formulas))
    results = Results(options.results)

    counted = Results(options.counted_by) if options.counted_by else results

    def complete(task: str, name: str) -> None:
        if (task, name) not in results.runs:
            results.add(task, name, *run(options.command, task, formulas[name]))

    for name in [] if options.report else names:
        if counted is results:
            complete("certify", name)
        for query in options.queries if counted.finished("certify", name) else ():
            complete(query, name)
    easy = [name for name in names if counted.finished("certify", name)]
    tried = sum(("certify", name) in counted.runs for name in names)
    print(f"certify: {len(easy)} of {tried} in {SECONDS['certify']} s; {len(names) - tried} not tried")
    for query in options.queries:
        if done := [name for name in easy if (query, name) in results.runs]:
            report(results, query, done)


if __name__ == "__main__":
    main()
