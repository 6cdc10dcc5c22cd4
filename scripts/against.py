"""The speed of this installation beside another, such as the last release, in one run.

CORPUS is a folder as in corpus.py, and OTHER is that installation's `nnf2trace` command.

example: python scripts/against.py CORPUS OTHER speed reach
"""

import argparse
import math
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import reach
from benchmark import prepare
from corpus import contents, instances

TURNS = 5
SECONDS = 10


def speed(corpus: Path, commands: list[str]) -> None:
    """`certify FORMULA DAG`, start-up included: the best of some turns, taken in alternation."""
    ratios = []
    for instance in instances(corpus, "speed"):
        best = [math.inf] * len(commands)
        with tempfile.TemporaryDirectory() as folder:
            prepare(corpus, instance, Path(folder))
            if not Path(folder, "f.nnf").exists():
                continue
            for place, command in list(enumerate(commands)) * TURNS:
                began = time.perf_counter()
                subprocess.run(
                    [command, "certify", "f.cnf", "f.nnf"], cwd=folder, capture_output=True, check=True
                )
                best[place] = min(best[place], time.perf_counter() - began)
        ratios.append(best[0] / best[1])
        print(f"{instance.name:30} {best[0]:7.3f} {best[1]:7.3f}", flush=True)
    print(
        f"this to the other, of {len(ratios)}: median {statistics.median(ratios):.3f}, at most {max(ratios):.3f}"
    )


def reached(corpus: Path, commands: list[str]) -> None:
    """`certify FORMULA` in a limit of CPU time, both at once."""
    finished, ratios = [0] * len(commands), []
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        for instance in instances(corpus, "reach"):
            (formula := Path(folder, "f.cnf")).write_bytes(contents(instance.file))
            futures = [
                pool.submit(reach.run, [own, "certify", *reach.FLAGS], formula, SECONDS) for own in commands
            ]
            this, other = runs = [future.result() for future in futures]
            if len({instance.models, this.answer, other.answer} - {None}) > 1:
                sys.exit(f"the counts of {instance.name} differ")
            finished = [number + (run.answer is not None) for number, run in zip(finished, runs, strict=True)]
            ratios += [this.seconds / other.seconds] if this.answer and other.answer else []
            print(f"{instance.name:30} {this.seconds:7.2f} {other.seconds:7.2f}", flush=True)
    print(f"in {SECONDS} s this finishes {finished[0]}, and the other {finished[1]}")
    print(f"this to the other, where both finish: median {statistics.median(ratios):.3f}")


def main() -> None:
    sets = {"speed": speed, "reach": reached}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("other", type=Path, metavar="OTHER")
    parser.add_argument("sets", nargs="+", choices=sets)
    options = parser.parse_args()
    for name in options.sets:
        sets[name](options.corpus, [*reach.OURS, str(options.other.absolute())])


if __name__ == "__main__":
    main()
