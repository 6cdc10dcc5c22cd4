"""What each technique of the preprocessor is worth: `ablate.py FORMULA...` leaves out one at a time."""

import sys
import time
from collections.abc import Sequence
from contextlib import nullcontext
from statistics import geometric_mean
from unittest.mock import patch

from nnf2trace import Formula, read_formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.preprocessing import schedule

TECHNIQUES = ("eliminate", "eliminate_by_padoa", "sweep", "probe", "subsume", "vivify", "sparsify")


def literals_left(formulas: Sequence[Formula], without: str | None) -> list[int]:
    """One more than there are, so that ratios exist."""
    with patch.object(schedule, without, lambda *_, **__: None) if without else nullcontext():
        reduced = [schedule.preprocess(formula, None, Clock()).formula for formula in formulas]
    return [1 + sum(len(clause) for clause in formula.clauses if len(clause) > 1) for formula in reduced]


def main(paths: Sequence[str]) -> None:
    formulas = [read_formula(path, unweighted=True) for path in paths]
    print("| without | literals left, geometric mean | at worst | CPU seconds |\n|---|---|---|---|")
    full: list[int] = []
    for without in (None, *TECHNIQUES):
        started = time.process_time()
        left = literals_left(formulas, without)
        seconds, full = time.process_time() - started, full or left
        ratios = [own / best for own, best in zip(left, full, strict=True)]
        name = f"`{without}`" if without else "nothing"
        print(f"| {name} | {geometric_mean(ratios):.2f} | {max(ratios):.1f} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
