"""What the user sees: answers on standard output, and all else on standard error."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, Self

from nnf2trace.cli import answers
from nnf2trace.cli.printing import say, show
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, OutOfTime
from nnf2trace.core.numbers import exact
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.progress import Progress
from nnf2trace.formats.directives import Multiplied
from nnf2trace.formats.output import write_chunks, writing


class Console:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self._bar: Any = None
        self._stage = ""
        self._factors: list[Value | None] = []
        self.notices: list[str] = []  # also those that --quiet holds back

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._clear()

    @property
    def keywords(self) -> dict[str, Any]:
        """The options as arguments of the library function, which has the same names for them."""
        watched = not self.options.quiet and sys.stderr and sys.stderr.isatty()
        given = {name: value for name, value in vars(self.options).items() if name not in ("quiet", "json")}
        return given | {
            "progress": self._show if watched else None,
            "verbose": given["verbose"] and self._say,
        }

    def _say(self, line: str) -> None:
        self._clear()
        say(line)

    def _show(self, progress: Progress) -> None:
        if progress.stage != self._stage:
            from tqdm import tqdm

            self._clear()
            meter = "" if progress.done is None else " {percentage:3.0f}%|{bar}|"
            layout = f"{{desc}}{meter} {{elapsed}}{{postfix}}"
            # Without a delay it draws while half made, and Ctrl-C at that moment ends in a traceback.
            self._bar = tqdm(
                desc=progress.stage, total=1, bar_format=layout, leave=False, dynamic_ncols=True, delay=1
            )
            self._bar.delay = 0
            self._stage = progress.stage
        self._bar.n = progress.done or 0
        self._bar.set_postfix_str(progress.note)

    def _clear(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar, self._stage = None, ""

    def notice(self, message: Warning | str) -> None:
        if isinstance(message, Multiplied):
            self._factors.append(message.factor)
        self.notices.append(str(message))
        if not self.options.quiet:
            self._say(str(message))

    def print(self, lines: list[str]) -> None:
        self._clear()
        show(lines)

    def stream(self, pieces: Iterable[str], clock: Clock) -> None:
        """For an answer that may be too long to hold, or to print in time."""
        self._clear()
        with suppress(BrokenPipeError), writing("-") as write:
            try:
                write_chunks((piece.encode(errors="replace") for piece in pieces), write, clock)
            except (OutOfTime, KeyboardInterrupt):
                write(b"\n")  # so that an error in JSON has a line of its own
                raise

    def json(self, values: dict[str, object]) -> None:
        import json

        self.print([json.dumps(values | {"notices": self.notices})])

    def keep_stdout(self, *files: str) -> None:
        for name in files:
            if getattr(self.options, name) == "-":
                raise InputError(f"the answer goes to standard output, so --{name} needs a file")

    def answer(self, result: Count, remarks: list[str] | None = None) -> None:
        """The Model Counting Competition's lines, or JSON."""
        if len(self._factors) == 1 and self._factors[0] is not None and result.count is not None:
            self.notice(f"with the file's factor, the count is {exact(result.count * self._factors[0])}")
        if self.options.json:
            self.json(answers.as_json(result))
        else:
            assumes = bool(getattr(self.options, "assume", None))
            remarks = [*(remarks or []), *answers.probability(result, assumes=assumes)]
            self.print([*(f"c o {remark}" for remark in remarks), *answers.competition(result)])
