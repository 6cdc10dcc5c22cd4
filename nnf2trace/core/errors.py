"""The one family of exceptions, with the exit status of each."""

from collections.abc import Sequence


def locate(message: str, file: str | None, line: int | None) -> str:
    place = ":".join(str(part) for part in (file, line) if part)
    return f"{place}: {message}" if place else message


class Error(Exception):
    """Anything that nnf2trace raises on purpose. `status` is the command's exit status."""

    status = 2

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.file = file
        self.line = line

    def __str__(self) -> str:
        return locate(self.message, self.file, self.line)


class InputError(Error):
    """Unusable input or usage: a missing file, a syntax error, a stated limit exceeded."""


class Refuted(Error):
    """The proof is wrong, or the DAG is not a deterministic, decomposable circuit of the formula."""

    status = 1


class WrongProof(Refuted):
    """A proof breaks the side condition named `condition`."""

    condition = ""


class WrongDag(Refuted):
    """A DAG is faulty at `node`. If there is an `assignment`, the DAG and the formula differ on it."""

    node: int | None = None
    shared: int | None = None  # the variable that a conjunction's children share
    assignment: Sequence[int] | None = None

    def __str__(self) -> str:
        if self.assignment is None:
            return super().__str__()
        return " ".join([f"{super().__str__()}\nv", *map(str, self.assignment), "0"])


class CrossedBounds(Error):
    """A lower bound is above an upper one, so what gave one of them is damaged."""


class OutOfTime(Error):
    """The timeout came before any answer."""

    status = 3


class OutOfMemory(Error):
    """The job cannot fit in the memory that it may use."""

    status = 3


class Notice(UserWarning):
    """Something that the user should know, though the work goes on."""
