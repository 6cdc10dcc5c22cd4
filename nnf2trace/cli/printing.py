"""Lines on standard output and standard error, either of which may be closed."""

import sys
from contextlib import suppress


def say(message: str) -> None:
    with suppress(OSError):
        if sys.stderr:
            print(f"nnf2trace: {message}", file=sys.stderr)


def show(lines: list[str]) -> None:
    """If the reader has gone, the command still ends with the status of its verdict."""
    from nnf2trace.formats.output import writing

    with suppress(BrokenPipeError), writing("-") as write:
        write("".join(f"{line}\n" for line in lines).encode(errors="replace"))
