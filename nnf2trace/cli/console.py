"""What the user sees: answers on standard output, and all else on standard error."""

import sys
from argparse import Namespace
from contextlib import suppress
from dataclasses import fields
from typing import Any, Self

from nnf2trace.formats.output import writing
from nnf2trace.model import numbers
from nnf2trace.model.clock import Progress
from nnf2trace.model.count import Count


def say(message: str) -> None:
    with suppress(OSError):
        if sys.stderr:
            print(f"nnf2trace: {message}", file=sys.stderr)


class Console:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self._bar: Any = None
        self._stage = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._clear()

    @property
    def keywords(self) -> dict[str, Any]:
        """The options as arguments of the library function, which has the same names for them."""
        watched = not self.options.quiet and sys.stderr and sys.stderr.isatty()
        given = {name: value for name, value in vars(self.options).items() if name not in ("quiet", "json")}
        return given | {"progress": self._show if watched else None}

    def _show(self, progress: Progress) -> None:
        if progress.stage != self._stage:
            from tqdm import tqdm

            self._clear()
            meter = "" if progress.done is None else " {percentage:3.0f}%|{bar}|"
            layout = f"{{desc}}{meter} {{elapsed}}{{postfix}}"
            self._bar = tqdm(desc=progress.stage, total=1, bar_format=layout, leave=False, dynamic_ncols=True)
            self._stage = progress.stage
        self._bar.n = progress.done or 0
        self._bar.set_postfix_str(progress.note)

    def _clear(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar, self._stage = None, ""

    def notice(self, message: str) -> None:
        if not self.options.quiet:
            self._clear()
            say(message)

    def print(self, lines: list[str]) -> None:
        self._clear()
        with writing("-") as write:
            write("".join(f"{line}\n" for line in lines).encode(errors="replace"))

    def answer(self, result: Count, remarks: list[str] | None = None) -> None:
        """The Model Counting Competition's lines, or JSON."""
        if self.options.json:
            import json

            self.print([json.dumps(_json(result))])
        else:
            self.print([*(f"c o {remark}" for remark in remarks or []), *_competition(result)])


def _json(result: Count) -> dict[str, object]:
    values = {name: getattr(result, name) for name in ["count", *(f.name for f in fields(result)), "log10"]}
    for name in ("count", "lower", "upper"):
        if values[name] is not None:
            values[name] = numbers.exact(values[name])
    return values


def _competition(result: Count) -> list[str]:
    status = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}[result.satisfiable]
    lines = [f"s {status}", f"c s type {'wmc' if result.weighted else 'mc'}"]
    count = result.count
    if result.verified:  # the SharpVelvet fuzzer looks for these words
        stated = [] if count is None else [f"c o root model count: {numbers.exact(count)}"]
        lines = ["c o proofs verified", *stated, *lines]
    if count is None:
        return [
            f"c o lower bound {numbers.exact(result.lower)}",
            f"c o upper bound {numbers.exact(result.upper)}",
            *lines,
        ]
    text = numbers.exact(count)
    kind = "int" if not result.weighted else "frac" if "/" in text else "float"
    magnitude = (
        f"c s {'neglog10' if count < 0 else 'log10'}-estimate {'-inf' if count == 0 else result.log10}"
    )
    return [*lines, magnitude, f"c s exact arb {kind} {text}"]
