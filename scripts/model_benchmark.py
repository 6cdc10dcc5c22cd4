"""Fault trees beside SCRAM, feature models beside their tables, and the time and memory to encode a large model.

CORPUS has fault-trees.tsv (columns name and probability) with fault-trees/NAME.xml, feature-models.tsv (name, count,
core and dead) with feature-models/NAME.uvl or .xml, and large/*.xml. Times are CPU seconds of whole processes.

example: python scripts/model_benchmark.py CORPUS trees importance --timeout 60
"""

import argparse
import json
import math
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from corpus import Row, contents, located, table

OURS = str(Path(sys.executable).with_name("nnf2trace"))
SCRAM = ["scram", "--bdd", "--probability", "true"]
FACTORS = {"birnbaum": "MIF", "criticality": "CIF", "diagnosis": "DIF", "raw": "RAW", "rrw": "RRW"}


class Run(NamedTuple):
    seconds: float  # infinite if it did not finish
    mebibytes: float
    output: bytes


def agree(exact: str, six_digits: str) -> bool:
    """SCRAM writes an infinite factor as 0."""
    value = 0 if exact == "inf" else float(Fraction(exact))
    return math.isclose(value, float(six_digits), rel_tol=1e-5)


class Bench(NamedTuple):
    corpus: Path
    names: list[str]
    timeout: int
    file: Path  # the model at hand, unpacked

    def run(self, *command: str) -> Run:
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_CPU, (self.timeout, self.timeout))

        with tempfile.TemporaryFile() as out:
            process = subprocess.Popen(
                [*command, self.file], stdout=out, stderr=subprocess.DEVNULL, preexec_fn=limit
            )
            _, process.returncode, usage = os.wait4(process.pid, 0)
            out.seek(0)
            seconds = math.inf if process.returncode else usage.ru_utime + usage.ru_stime
            return Run(seconds, usage.ru_maxrss / 1024, out.read())

    def rows(self, kind: str, suffixes: Sequence[str]) -> Iterator[tuple[str, Row]]:
        """Each file is at hand in its turn."""
        for row in table(self.corpus / f"{kind}.tsv"):
            for name in (f"{row['name']}.{suffix}" for suffix in suffixes):
                path = located(self.corpus / kind / name)
                if path.exists() and (row["name"] in self.names or not self.names):
                    self.file.write_bytes(contents(path))
                    yield name, row

    def trees(self) -> None:
        """SCRAM lists only the cut sets of one event, which is its quickest way to a probability."""
        pairs = []
        for name, row in self.rows("fault-trees", ["xml"]):
            if row["probability"] == "?":
                continue
            ours, theirs = self.run(OURS, "certify", "--json"), self.run(*SCRAM, "-l", "1")
            is_right = ours.seconds < math.inf and agree(json.loads(ours.output)["count"], row["probability"])
            print(
                f"{name:16} certify {ours.seconds:6.2f}  SCRAM {theirs.seconds:6.2f}  right: {is_right}",
                flush=True,
            )
            pairs += [(ours.seconds, theirs.seconds)] * (theirs.seconds < math.inf)
        total, peer = (sum(pair[side] for pair in pairs) for side in (0, 1))
        print(f"on the {len(pairs)} that SCRAM finishes: {total:.1f} s, and SCRAM {peer:.1f} s")

    def importance(self) -> None:
        """SCRAM gives factors only for the events of the cut sets that it lists, here those of up to 4 events."""
        for name, _ in self.rows("fault-trees", ["xml"]):
            theirs = self.run(*SCRAM, "--importance", "true", "-l", "4")
            if (
                theirs.seconds == math.inf
                or (ours := self.run(OURS, "importance", "--json")).seconds == math.inf
            ):
                print(f"{name:16} {'SCRAM' if theirs.seconds == math.inf else 'importance'} did not finish")
                continue
            found = json.loads(ours.output)["importance"]
            events = [
                e.attrib for e in ElementTree.fromstring(theirs.output).iterfind(".//importance/basic-event")
            ]
            differing = [
                e["name"]
                for e in events
                if not all(agree(found[e["name"]][k], e[FACTORS[k]]) for k in FACTORS)
            ]
            compared = (
                f"{len(events)} of {len(found)} events compared, {len(differing)} differ {differing[:3]}"
            )
            print(
                f"{name:16} importance {ours.seconds:6.2f}  SCRAM {theirs.seconds:6.2f}  {compared}",
                flush=True,
            )

    def features(self) -> None:
        for name, row in self.rows("feature-models", ["uvl", "xml"]):
            run = self.run(OURS, "marginals", "--json")
            answer = json.loads(run.output or "{}")
            found = [answer.get("count"), *(str(len(answer.get(key, ()))) for key in ("core", "dead"))]
            print(
                f"{name:18} marginals {run.seconds:6.2f}  right: {found == [row['count'], row['core'], row['dead']]}"
            )

    def large(self) -> None:
        for path in sorted((self.corpus / "large").glob("*.xml*")):
            size = self.file.write_bytes(contents(path))
            run = self.run(OURS, "encode")
            print(
                f"{path.name}: {size / 1e6:.0f} MB encoded in {run.seconds:.1f} s and {run.mebibytes:.0f} MiB"
            )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path)
    parser.add_argument("parts", nargs="+", choices=["trees", "importance", "features", "large"])
    parser.add_argument("--names", nargs="*", default=[], help="only these models")
    parser.add_argument("--timeout", type=int, default=60, help="CPU seconds for each run")
    options = parser.parse_args()
    if {"trees", "importance"}.intersection(options.parts) and not shutil.which("scram"):
        raise SystemExit("this needs `scram` on PATH")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.corpus, options.names, options.timeout, Path(folder, "model.xml"))
        for part in options.parts:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
