"""Samples per CPU second, beside UniGen and CMSGen, in one run. Each is a whole process, and prints its samples.

CORPUS is a folder as in corpus.py. Weights are ignored, since the peers cannot draw by them exactly.
The peers need `pip install pyunigen pycmsgen`, here or for the interpreter that --peers names.

example: python scripts/samplers.py CORPUS --set small --every 6
"""

import argparse
import json
import signal
import statistics
import sys
import tempfile
import warnings
from pathlib import Path

import nnf2trace
from corpus import instances
from query_reach import limited

_PEER = """
import json, sys
variables, clauses, shown = json.load(open(sys.argv[1]))
wanted = int(sys.argv[2])
clauses.append([variables, -variables])
{}
for model in models:
    print("v", *model, 0)
"""
_UNIGEN = """
import pyunigen
sampler = pyunigen.Sampler(seed=1)
for clause in clauses:
    sampler.add_clause(clause)
models = sampler.sample(num=wanted, sampling_set=shown)[2]
assert len(models) >= wanted
"""
_CMSGEN = """
import pycmsgen
solver = pycmsgen.Solver(seed=1)
solver.add_clauses(clauses)
models = ([x if values[x] else -x for x in shown] for _, values in (solver.solve() for _ in range(wanted)))
"""
PEERS = {"UniGen": _PEER.format(_UNIGEN), "CMSGen": _PEER.format(_CMSGEN)}
GUARANTEES = {
    "nnf2trace": "exactly uniform and independent, from a checked proof",
    "UniGen": "each model's probability is within a constant factor of uniform",
    "CMSGen": "none: a SAT solver with random choices",
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("--set", default="small")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each Nth formula")
    parser.add_argument("--samples", type=int, default=1000, help="UniGen is asked for a twentieth")
    parser.add_argument("--seconds", type=int, default=10, help="for each process")
    parser.add_argument("--peers", default=sys.executable, metavar="PYTHON")
    options = parser.parse_args()
    wanted = dict.fromkeys(GUARANTEES, options.samples) | {"UniGen": max(1, options.samples // 20)}
    warnings.simplefilter("ignore", nnf2trace.Notice)
    rates: dict[str, list[float]] = {tool: [] for tool in GUARANTEES}
    print(f"{'samples a second':30} {'variables':>9}", *(f"{tool:>9}" for tool in rates))
    for instance in instances(options.corpus, options.set)[:: options.every]:
        formula = nnf2trace.read_formula(instance.file, unweighted=True)
        with tempfile.NamedTemporaryFile("w") as file:
            json.dump([formula.variables, list(formula.clauses), list(formula.shown_variables())], file)
            file.flush()
            ours = ["-m", "nnf2trace", "sample", str(instance.file), "--unweighted", "--samples"]
            commands = {"nnf2trace": [sys.executable, *ours]}
            commands |= {peer: [options.peers, "-c", code, file.name] for peer, code in PEERS.items()}
            for tool, command in commands.items():
                seconds, status = limited([*command, str(wanted[tool])], options.seconds)
                if status not in (0, -signal.SIGKILL, -signal.SIGXCPU):
                    raise SystemExit(f"{tool} fails on {instance.name}, with the status {status}")
                rates[tool].append(0 if status else wanted[tool] / seconds)
        cells = (f"{own[-1]:9,.0f}" if own[-1] else f"{'-':>9}" for own in rates.values())
        print(f"{instance.name:30} {formula.variables:9,}", *cells, flush=True)
    for tool, own in rates.items():
        print(f"{tool} finishes {sum(map(bool, own))} of {len(own)}; guarantee: {GUARANTEES[tool]}")
    for peer in PEERS:
        pairs = zip(rates["nnf2trace"], rates[peer], strict=True)
        if ratios := [ours / theirs for ours, theirs in pairs if ours and theirs]:
            print(f"to {peer}'s rate, where both finish: a median {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    main()
