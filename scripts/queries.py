"""Holds the marginals against ddnnife's, and times the queries beside it and beside `certify`, in one run.

CORPUS is as for benchmark.py. Both tools get d4's DAG and no weights, but for the ratio to `certify`.
Times are of whole processes on one core, and both write their answers to a file. Only nnf2trace checks the DAG.

example: python scripts/queries.py CORPUS features speed
"""

import argparse
import importlib.util
import json
import math
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

SAMPLES = 10_000
FEATURE_MODELS = ("fm-", "kconfig-")


def ddnnife(query: str, variables: int) -> None:
    """What a process of the peer runs. It comes before our own imports, so that the peer does not pay for them."""
    from ddnnife import Ddnnf

    dag, features = Ddnnf.from_file("f.nnf", variables).as_mut(), list(range(1, variables + 1))
    if query == "marginals":
        counts = dag.count_multiple([], features)
        print(json.dumps({"marginals": dict(zip(features, map(str, counts), strict=True))}))
    else:
        spelled = {x: str(x) for x in range(-variables, variables + 1)}
        for model in dag.random([], SAMPLES, 1):
            print("v", " ".join(map(spelled.__getitem__, model)), 0)


def prepared(corpus: Path, *sets: str) -> Iterator[tuple[str, Path]]:
    from benchmark import prepare
    from corpus import instances

    for instance in instances(corpus, *sets):
        with tempfile.TemporaryDirectory() as scratch:
            prepare(corpus, instance, folder := Path(scratch))
            if (folder / "f.nnf").exists():
                yield instance.name, folder


def seconds(command: str, folder: Path, timeout: float) -> float:
    from benchmark import Job, measure

    return measure(Job(command), folder, timeout).seconds


def features(corpus: Path, timeout: float) -> bool:
    from benchmark import summary

    if not importlib.util.find_spec("ddnnife"):
        raise SystemExit("this needs `pip install ddnnife`")
    ratios: dict[str, list[float]] = {"marginals": [], "sample": []}
    differing = []
    print(f"{'seconds':30} {'marginals':>9} {'ddnnife':>8} {f'{SAMPLES:,} samples':>15} {'ddnnife':>8}")
    for name, folder in prepared(corpus, "small", "speed"):
        if not name.startswith(FEATURE_MODELS):
            continue
        variables = (folder / "plain.cnf").read_text().split(None, 3)[2]
        times, answers = [], []
        for query, flags in ("marginals", "--json"), ("sample", f"--samples {SAMPLES} --seed 1"):
            ours = f"nnf2trace {query} f.cnf f.nnf --unweighted {flags}"
            for command in ours, f"python peer.py --peer {query} {variables}":
                (folder / "peer.py").write_bytes(Path(__file__).read_bytes())
                times.append(seconds(command, folder, timeout))
                if query == "marginals" and math.isfinite(times[-1]):
                    answers.append(json.loads((folder / "stdout").read_text())["marginals"])
            ratios[query] += [times[-2] / times[-1]] * math.isfinite(sum(times[-2:]))
        differing += [name] * (len(answers) < 2 or answers[0] != answers[1])
        print("{:30} {:9.2f} {:8.2f} {:15.2f} {:8.2f}".format(name, *times), flush=True)
    for query, own in ratios.items():
        print(f"{query} to ddnnife, where both finish ({len(own)}): {summary(own)}")
    print("marginals that are not ddnnife's:", *differing or ["none"])
    return not differing


def speed(corpus: Path, timeout: float) -> bool:
    from benchmark import summary

    ratios = []
    print(f"{'seconds':30} {'certify':>8} {'marginals':>9}")
    for name, folder in prepared(corpus, "speed"):
        certify, marginals = (
            min(seconds(f"nnf2trace {command} f.cnf f.nnf", folder, timeout) for _ in range(3))
            for command in ("certify", "marginals")
        )
        ratios.append(marginals / certify)
        print(f"{name:30} {certify:8.2f} {marginals:9.2f}", flush=True)
    print(f"marginals to certify, the best of 3 runs each: {summary(ratios)}")
    return all(map(math.isfinite, ratios))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--peer"]:
        sys.set_int_max_str_digits(0)
        ddnnife(sys.argv[2], int(sys.argv[3]))
        sys.exit()
    figures = {"features": features, "speed": speed}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path)
    parser.add_argument("figures", nargs="+", choices=figures)
    parser.add_argument("--timeout", type=float, default=120, help="for each process (default: 120)")
    options = parser.parse_args()
    sys.exit(sum(not figures[figure](options.corpus, options.timeout) for figure in options.figures))
